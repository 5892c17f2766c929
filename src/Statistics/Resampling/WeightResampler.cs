namespace JabCluster.Statistics;

/// <summary>Resamples any statistic under any scheme by turning each replicate into weights on the tuples.</summary>
internal sealed class WeightResampler(Functional statistic, BlockLayout layout, long seed, Guard? guard)
    : Resampler(statistic, layout, seed, guard)
{
    private double EvaluationSeconds =>
        (1e-9 * Layout.SampleSize) + (Statistic.EvaluationSeconds * (IsStudentized ? 3 * Components : 1));

    public override double ReplicateSeconds =>
        EvaluationSeconds
        + Layout.Scheme switch
        {
            Scheme.Weighted => 8e-8 * Layout.SampleSize,
            Scheme.Stationary => 3e-9 * Layout.ResampleRows,
            _ => 3e-9 * Layout.BlocksPerResample,
        };

    // Every collection may cost a whole evaluation, and even the smallest shard should be short.
    public override int CoupledSliceSize => (int)Math.Clamp(0.05 / (Lanes.Count * EvaluationSeconds), 1, int.MaxValue);

    public override double[][] Centres(DeletionPlan collections)
    {
        double[][] values =
        [
            .. Enumerable
                .Range(0, collections.CollectionCount)
                .Select(collections.Deleted)
                .Select(deleted =>
                    Layout.HasPlainBlocks ? Statistic.ValuesAt(Layout.Coverage(deleted.First, deleted.Count)) : Statistic.Estimate
                ),
        ];
        return [.. Enumerable.Range(0, Components).Select(component => Array.ConvertAll(values, centre => centre[component]))];
    }

    public override double CoupledSeconds(int collections) =>
        (2 * ReplicateSeconds)
        + (Math.Min(collections, 2.0 * Layout.BlocksPerResample) * EvaluationSeconds)
        + (2e-9 * collections * Layout.BlocksPerResample);

    public override PackSampler OpenPacks<TLanes>(Scratch scratch, CancellationToken cancellation) =>
        new WeightPackSampler(this, scratch, cancellation);

    public override CoupledSampler OpenCoupled<TLanes>(CoupledWindows windows, Scratch scratch, CancellationToken cancellation) =>
        new WeightCoupledSampler(this, windows, scratch, cancellation);
}
