namespace JabCluster.Statistics;

/// <summary>The sizes that follow from a request. Where the data decide one, it is the largest possible.</summary>
/// <param name="Statistic">The statistic.</param>
/// <param name="Scheme">The scheme.</param>
/// <param name="Rows">Of the data.</param>
/// <param name="Length">The block length; null where the data choose it.</param>
internal sealed record AnalysisSizes(StatisticShape Statistic, ResamplingScheme Scheme, int Rows, int? Length)
{
    /// <summary>The bytes of one double for each row.</summary>
    public double Series => (double)sizeof(double) * Rows;

    /// <summary>At the shortest possible length, which has the most blocks and the most draws.</summary>
    public BlockLayout Layout
    {
        get
        {
            int tuples = Math.Max(2, Rows - Statistic.Lag);
            return new BlockLayout(Scheme, tuples, Math.Clamp(Length ?? 1, 1, tuples / 2), tuples);
        }
    }

    /// <summary>The bytes of one double for each block.</summary>
    public double BlockSeries => (double)sizeof(double) * Layout.BlockCount;
}
