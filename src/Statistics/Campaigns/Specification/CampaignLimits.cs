using System.Diagnostics.CodeAnalysis;

namespace JabCluster.Statistics.Campaigns;

/// <summary>The stated limits of a campaign, and how its refusals are worded.</summary>
internal static class CampaignLimits
{
    public const int Cells = 2000;
    public const int Models = 200;
    public const int Size = 1_000_000;
    public const long Runs = 1_000_000_000;
    public const int Order = 64;
    public const int BurnIn = 200_000;
    public const int NameLength = 200;
    public const int Comparisons = 16;

    /// <summary>The rows of one data set of every cell, which validation has to read.</summary>
    public const long RowsOfAllCells = 50_000_000;

    /// <summary>A run is never split, and a worker must answer long before its call times out.</summary>
    public const double SecondsOfOneRun = 10;

    public static void Require([DoesNotReturnIf(false)] bool holds, string message)
    {
        if (!holds)
        {
            throw new JabInputException(InputFault.InvalidInput, message);
        }
    }

    /// <summary>Checks a list's length. Over HTTP and from code, a list can hold null.</summary>
    public static void RequireCount<T>(string key, IReadOnlyCollection<T>? items, int least, int most)
    {
        Require(items is not null && items.All(item => item is not null), $"{key} must not be or hold null.");
        Require(items.Count >= least, $"{key} needs at least one entry.");
        Require(items.Count <= most, $"{key} has {items.Count:N0} entries; the limit is {most:N0}.");
    }

    public static string Name(string path, string name)
    {
        Require(
            !string.IsNullOrWhiteSpace(name) && name.Length <= NameLength,
            $"{path}.name must have 1 to {NameLength} characters."
        );
        return name;
    }

    /// <summary>The error for a name that refers to nothing.</summary>
    public static JabInputException NoSuch(string path, string noun, string name, IEnumerable<string> known)
    {
        string[] names = [.. known.Distinct()];
        string suggestion = Spelling.Suggestion(name, names);
        string choices = string.Join(", ", names.Take(30).Select(other => $"'{other}'"));
        string advice = suggestion.Length > 0 ? suggestion : $" Choose from {choices}.";
        return new JabInputException(InputFault.UnknownName, $"{path}: there is no {noun} '{name}'.{advice}");
    }
}
