namespace JabCluster.Statistics;

/// <summary>A model of the time that one level of the grid takes.</summary>
internal sealed class InversionCost
{
    public InversionCost(int level, BlockLayout layout, IReadOnlyList<Measure> measures, DeletionPlan deletions, CostModel costs)
    {
        // T* ≤ 0 says only that the root is, so it needs no S₂.
        IsJoint = measures.Any(measure => measure.IsStudentized && measure is not { Kind: MeasureKind.Cdf, Argument: 0 });
        int points = FrequencyGrid.PointsAt(level, IsJoint);
        int quantiles = measures.Count(measure => measure.Kind == MeasureKind.Quantile);
        double blocksMoved = Math.Min(deletions.DeletedBlocks, 2.0 * layout.BlockCount / deletions.CollectionCount);
        EachBlock = costs.WaveBlock + (costs.WavePoint * points);
        EachCollection = (blocksMoved * EachBlock) + (points * (costs.InvertedPoint + (costs.QuantilePoint * quantiles)));
        Total = (layout.BlockCount * EachBlock) + (deletions.CollectionCount * EachCollection);
    }

    /// <summary>Whether the grid must cover S₂ as well as S₁.</summary>
    public bool IsJoint { get; }

    public double EachBlock { get; }

    public double EachCollection { get; }

    public double Total { get; }
}
