using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>What every analysis of one data set reports.</summary>
public abstract record AnalysisResult : JobResult
{
    private protected AnalysisResult() { }

    /// <summary>The columns that were used.</summary>
    [JsonPropertyOrder(-2)]
    public IReadOnlyList<InputColumn> Input { get; init; } = [];

    /// <summary>The statistic, as requested.</summary>
    [JsonPropertyOrder(-2)]
    public string Statistic { get; init; } = "";

    /// <summary>The number of tuples: the rows, less the statistic's largest lag.</summary>
    [JsonPropertyOrder(-2)]
    public int N { get; init; }

    /// <summary>The number of chains; null for one series.</summary>
    [JsonPropertyOrder(-2)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Chains { get; init; }

    /// <summary>The rows dropped from the start, over all chains; null unless a burn-in was asked for.</summary>
    [JsonPropertyOrder(-2)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? BurnIn { get; init; }

    /// <summary>What each chain gave; null for one series.</summary>
    [JsonPropertyOrder(-2)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<InputChain>? ByChain { get; init; }

    /// <summary>The rows in one cycle of the seasons that were fitted; null if none were.</summary>
    [JsonPropertyOrder(-2)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Period { get; init; }

    /// <summary>The unit of a trend or an annualized statistic, such as <c>per year</c>; null for any other.</summary>
    [JsonPropertyOrder(-2)]
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Unit { get; init; }

    /// <summary>The resampling scheme.</summary>
    [JsonPropertyOrder(-2)]
    public Scheme Scheme { get; init; }

    /// <summary>The block length in rows.</summary>
    [JsonPropertyOrder(-2)]
    public int BlockLength { get; init; }

    /// <summary>The selector that chose the length; null when it was given.</summary>
    [JsonPropertyOrder(-2)]
    public BlockLengthSelector? BlockLengthSelector { get; init; }
}

/// <summary>A column as it was read.</summary>
/// <param name="Column">Its name.</param>
/// <param name="Rows">Its length.</param>
/// <param name="First">Its first value.</param>
/// <param name="Last">Its last value.</param>
public sealed record InputColumn(string Column, int Rows, double First, double Last)
{
    internal static InputColumn Of(DataColumn column) =>
        new(column.Name, column.Values.Length, column.Values.Span[0], column.Values.Span[^1]);
}

/// <summary>A chain as it was used.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Rows">The rows that were kept.</param>
/// <param name="BurnIn">The rows dropped from its start.</param>
public sealed record InputChain(string Name, int Rows, int BurnIn);
