namespace JabCluster.Statistics;

/// <summary>A scheme at one sample size and block length.</summary>
/// <param name="scheme">The scheme.</param>
/// <param name="chains">The n tuples.</param>
/// <param name="blockLength">ℓ.</param>
/// <param name="resampleSize">The rows that a resample aims at: n, unless it is an m-out-of-n bootstrap.</param>
/// <param name="cutsLastBlock">Whether it has exactly those rows, and not the whole blocks that fit in them.</param>
internal sealed class BlockLayout(
    ResamplingScheme scheme,
    ChainSet chains,
    int blockLength,
    int resampleSize,
    bool cutsLastBlock = false
)
{
    public BlockLayout(ResamplingScheme scheme, int sampleSize, int blockLength, int resampleSize)
        : this(scheme, ChainSet.One(sampleSize), blockLength, resampleSize) { }

    public BlockLayout(Scheme scheme, int sampleSize, int blockLength, int resampleSize)
        : this(SchemeCatalogue.Of(scheme), sampleSize, blockLength, resampleSize) { }

    public ResamplingScheme Scheme { get; } = scheme;

    public ChainSet Chains { get; } = chains;
    public int SampleSize { get; } = chains.Total;

    public int BlockLength { get; } = blockLength;
    public bool CutsLastBlock { get; } = cutsLastBlock;

    public BlockSet Blocks { get; } = scheme.BlocksOf(chains, blockLength);

    /// <summary>N.</summary>
    public int BlockCount => Blocks.Count;

    /// <summary>b.</summary>
    public int BlocksPerResample { get; } = (int)((resampleSize + (cutsLastBlock ? blockLength - 1L : 0)) / blockLength);

    /// <summary>n₁, the rows of a resample.</summary>
    public int ResampleRows { get; } = cutsLastBlock ? resampleSize : scheme.ResampleRows(resampleSize, blockLength);

    /// <summary>n₁/n, which turns a resample's variance into the estimate's.</summary>
    public double SizeRatio => (double)ResampleRows / SampleSize;
}
