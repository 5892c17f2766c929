using System.Text.Json;

namespace JabCluster.Statistics.Campaigns;

/// <summary>
/// An analysis by a registered procedure, which exists only in a campaign. Its statistic and columns name the true value that it
/// is judged by.
/// </summary>
internal sealed record ProcedureRequest : AnalysisRequest
{
    /// <summary>Of the options that all analyses share, only these mean anything here.</summary>
    public static readonly string[] Keys = ["procedure", "parameters", "statistic", "column", "level"];

    public required string Procedure { get; init; }

    public IReadOnlyDictionary<string, JsonElement>? Parameters { get; init; }

    /// <summary>What its interval and its test claim. It is not passed on.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>Whether the engine knows the statistic. Any other name will do where the model gives its true value.</summary>
    public static bool IsStatistic(string name, StatisticRegistry? registry) =>
        BoundStatistic.IsFormula(name) || BuiltInStatistic.Parse(name) is not null || registry?.Find(name.Trim()) is not null;
}
