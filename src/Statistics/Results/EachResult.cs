using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>One statistic of many series, each analysed by itself.</summary>
public sealed record EachResult : JobResult
{
    /// <summary>The statistic, as requested.</summary>
    public string Statistic { get; init; } = "";

    /// <summary>The resampling scheme.</summary>
    public Scheme Scheme { get; init; }

    /// <summary>One for each series, in the data's order.</summary>
    public IReadOnlyList<SeriesResult> Series { get; init; } = [];
}

/// <summary>What a run on one series alone would give, or why there is no answer.</summary>
/// <param name="Name">The column, or the group's value.</param>
public sealed record SeriesResult(string Name)
{
    /// <summary>The number of tuples; null with an error.</summary>
    public int? N { get; init; }

    /// <summary>Its own block length; null with an error.</summary>
    public int? BlockLength { get; init; }

    /// <summary>The bootstrap replicates behind its answers; null with an error.</summary>
    public long? Replicates { get; init; }

    /// <summary>The unit of a trend or an annualized statistic; null for any other.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Unit { get; init; }

    /// <summary>One for each component of the statistic; none with an error.</summary>
    public IReadOnlyList<Estimate> Estimates { get; init; } = [];

    /// <summary>What a reader should know of this series.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>Why it could not be analysed; null if it was.</summary>
    public string? Error { get; init; }
}
