namespace JabCluster.Statistics;

/// <summary>A standard error by one of the methods of Künsch (1989) and Shao (1990), or by all of them.</summary>
public sealed record VarianceRequest : AnalysisRequest
{
    /// <summary>The estimator.</summary>
    public VarianceMethod Method { get; init; }

    /// <summary>A length or a selector. Default: Politis–White.</summary>
    public BlockLength? BlockLength { get; init; }

    /// <summary>Jackknife: how much of each row of a block is deleted, each in (0, 1].</summary>
    public IReadOnlyList<double>? Weights { get; init; }

    /// <summary>Jackknife: the shape of the deletion weights. Default: none.</summary>
    public Taper? Taper { get; init; }

    /// <summary>Influence: the lag window. Default: Parzen's, over twice the block length.</summary>
    public LagWindow? Window { get; init; }

    /// <summary>Influence: the weights of lags 0, 1, 2, …</summary>
    public IReadOnlyList<double>? LagWeights { get; init; }

    /// <summary>Subseries: use every stretch, not only disjoint ones.</summary>
    public bool Overlap { get; init; }

    /// <summary>Resampling methods: draw this many rows in place of n.</summary>
    public int? ResampleSize { get; init; }

    /// <summary>Truncated: clip each replicate's distance from the estimate at this value.</summary>
    public double? Truncate { get; init; }
}
