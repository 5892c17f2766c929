namespace JabCluster.Statistics;

/// <summary>
/// The blocks that a scheme draws from, numbered in the order of their starts. Only the set knows where each lies.
/// </summary>
internal abstract class BlockSet
{
    /// <summary>N.</summary>
    public abstract int Count { get; }

    /// <summary>Where the chains lie among the blocks.</summary>
    public virtual ChainSet Chains => ChainSet.One(Count);

    /// <summary>The usual number of tuples between the starts of neighbours.</summary>
    public abstract int Spacing { get; }

    /// <summary>The tuples that are in no block.</summary>
    public abstract int UnusedRows { get; }

    /// <summary>A block's first tuple.</summary>
    public abstract int StartOf(int block);

    /// <summary>Makes <paramref name="resample"/> these blocks, end to end.</summary>
    public abstract void Assemble(ReadOnlySpan<int> blocks, RunsResample resample);

    /// <summary>Counts these blocks' tuples, without the cost of listing them first.</summary>
    public abstract void Weigh(ReadOnlySpan<int> blocks, WeightCounter counter);

    /// <summary>
    /// How many blocks cover each tuple, leaving out some consecutive ones. A statistic of these weights is θ̃.
    /// </summary>
    public abstract double[] Coverage(int firstDeleted = 0, int deleted = 0);

    /// <summary>The sum of a series over one block.</summary>
    public abstract double Total(ReadOnlySpan<double> series, int block);

    /// <summary>The mean of a series over each block.</summary>
    public abstract void Means(ReadOnlySpan<double> series, Span<double> means);

    public double[] Means(ReadOnlySpan<double> series)
    {
        double[] means = new double[Count];
        Means(series, means);
        return means;
    }
}
