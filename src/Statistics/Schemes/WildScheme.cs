namespace JabCluster.Statistics;

/// <summary>
/// The dependent wild bootstrap (Shao 2010): each influence value times a moving sum of ℓ standard normals over √ℓ. Every row
/// stays at its own time.
/// </summary>
internal sealed class WildScheme() : ResamplingScheme("wild", ResampleForm.Multipliers)
{
    public override string Describe(string rows) => $"Normal multipliers correlated over {rows}";

    public override double DrawSeconds(BlockLayout layout, CostModel costs) => costs.GammaDraw;

    public override Func<long, Resample> Open(BlockLayout layout, long seed, IReadOnlyList<DataColumn> data) =>
        throw new NotSupportedException("Wild replicates are drawn from their own law, with no resample.");
}
