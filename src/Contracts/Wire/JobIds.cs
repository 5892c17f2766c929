namespace JabCluster.Contracts;

/// <summary>A job's id is 32 hexadecimal digits, and ids sort by the time they were made.</summary>
internal static class JobIds
{
    public static string Next() => Guid.CreateVersion7().ToString("N");

    public static bool IsWellFormed(string? id) => id is { Length: 32 } && id.All(char.IsAsciiHexDigitLower);

    /// <summary>The id, which is then safe in a URL, a grain's key or a log.</summary>
    public static string Checked(string? id) =>
        IsWellFormed(id)
            ? id!
            : throw new JabClusterException(Problem.NotFound, "There is no such job: an id is 32 hexadecimal digits.");
}
