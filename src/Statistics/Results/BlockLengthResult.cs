namespace JabCluster.Statistics;

/// <summary>The answer to a <see cref="BlockLengthRequest"/>.</summary>
public sealed record BlockLengthResult : AnalysisResult
{
    /// <summary>The selector's value before it was rounded to a usable length.</summary>
    public double Unrounded { get; init; }
}
