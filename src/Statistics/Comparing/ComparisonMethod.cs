namespace JabCluster.Statistics;

/// <summary>How a comparison finds standard errors, and what chance alone would make of its studentized differences.</summary>
internal abstract class ComparisonMethod
{
    public abstract BlockLengthChoice Length { get; }

    /// <summary>The standard error of a gain that varies, in the unit of its influence values.</summary>
    public abstract double ErrorOf(Gain gain);

    /// <param name="order">The rival of each item.</param>
    public abstract PivotSource GainPivots(int[] order);

    /// <summary>The order of elimination, and the pivots of its places.</summary>
    public abstract (Elimination Elimination, PivotSource Pivots) SetPivots(IReadOnlyList<Score> scores);

    /// <summary>The time that one replicate of all gains takes.</summary>
    public abstract double GainSeconds(CostModel costs);

    public abstract double SetSeconds(CostModel costs);

    public abstract long DefaultReplicates(double secondsEach, CostModel costs);
}
