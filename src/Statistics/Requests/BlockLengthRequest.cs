namespace JabCluster.Statistics;

/// <summary>A block length chosen from the data.</summary>
public sealed record BlockLengthRequest : AnalysisRequest
{
    /// <summary>The selector.</summary>
    public BlockLengthSelector Method { get; init; }

    /// <summary>NPPI and HHJ: the bootstrap answer that the length should suit. Default: <c>variance</c>.</summary>
    public string? Target { get; init; }
}
