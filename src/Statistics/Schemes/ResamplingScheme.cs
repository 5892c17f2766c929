namespace JabCluster.Statistics;

/// <summary>What a scheme's resamples are made of.</summary>
internal enum ResampleForm
{
    /// <summary>Equally likely blocks from a fixed set.</summary>
    Blocks,

    /// <summary>Runs of rows of any lengths.</summary>
    Runs,

    /// <summary>A weight on each tuple.</summary>
    Weights,

    /// <summary>Tapered blocks of the statistic's influence values.</summary>
    InfluenceBlocks,

    /// <summary>A random factor on each of the statistic's influence values.</summary>
    Multipliers,

    /// <summary>A simulated series.</summary>
    Series,
}

/// <summary>A way to resample: how it draws, what it allows, what it costs and what it is called.</summary>
internal abstract class ResamplingScheme(string name, ResampleForm form)
{
    /// <summary>As an option's value.</summary>
    public string Name => name;

    public ResampleForm Form => form;

    /// <summary>Whether a replicate has its own standard error, from the spread of its blocks.</summary>
    public bool CanStudentize => form == ResampleForm.Blocks;

    /// <summary>Whether the JAB is defined.</summary>
    public bool HasBlocksToDelete => form == ResampleForm.Blocks;

    public virtual bool HasBlockLength => true;

    /// <summary>Its best block length over that of moving blocks.</summary>
    public virtual double LengthFactor => 1;

    /// <summary>The factor where the variance estimate is 1.5 times as variable as with moving blocks (Lahiri 1999).</summary>
    protected static double NoisierLengthFactor => Math.Cbrt(2.0 / 3);

    /// <summary>The start of a sentence about a result.</summary>
    /// <param name="rows">The block length in words, such as "8 rows".</param>
    public abstract string Describe(string rows);

    public virtual BlockSet Blocks(int sampleSize, int blockLength) => EvenBlocks.Circular(sampleSize, blockLength);

    public virtual BlockSet BlocksOf(ChainSet chains, int blockLength) => ChainBlocks.Of(chains, blockLength, Blocks);

    public virtual int ResampleRows(int wanted, int blockLength) => wanted;

    /// <summary>A model of the time to draw one resample.</summary>
    public abstract double DrawSeconds(BlockLayout layout, CostModel costs);

    /// <returns>From a replicate's number to its resample, for one thread. The number and the seed alone fix the draws.</returns>
    public abstract Func<long, Resample> Open(BlockLayout layout, long seed, IReadOnlyList<DataColumn> data);
}
