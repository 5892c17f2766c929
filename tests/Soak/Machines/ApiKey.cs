namespace JabCluster.Soak;

/// <summary>One of the cluster's named keys.</summary>
internal sealed record ApiKey(string Name, string Role)
{
    public static ApiKey Admin { get; } = new("admin", "admin");

    public static IReadOnlyList<ApiKey> Submitters { get; } = [new("ada", "submit"), new("ben", "submit"), new("cy", "submit")];

    public string Secret { get; } = Guid.NewGuid().ToString("N");
}
