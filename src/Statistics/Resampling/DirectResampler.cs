namespace JabCluster.Statistics;

/// <summary>Draws each resample and evaluates the statistic on it: on its weights, or on its rows in order.</summary>
internal sealed class DirectResampler(BoundStatistic bound, BlockLayout layout, long seed, Guard? guard, bool readsSeries)
    : Resampler(bound, layout, seed, guard)
{
    // A studentized replicate needs each component's influence values too, which cost about this many evaluations.
    private const int EvaluationsToStudentize = 3;

    public bool ReadsSeries => readsSeries;

    public override double ReplicateSeconds(CostModel costs) =>
        EvaluationSeconds(costs) + Layout.Scheme.DrawSeconds(Layout, costs);

    // Every collection may cost a whole evaluation, and even the smallest shard should be short.
    public override int CoupledSliceSize(CostModel costs) =>
        (int)Math.Clamp(costs.CoupledShard / (Lanes.Count * EvaluationSeconds(costs)), 1, int.MaxValue);

    public override double CoupledSeconds(int collections, CostModel costs)
    {
        // A drawn block enters a window once and leaves it once; between those events the replicate stands.
        double evaluations = Math.Min(collections, 2.0 * Layout.BlocksPerResample);
        return (2 * ReplicateSeconds(costs))
            + (evaluations * EvaluationSeconds(costs))
            + (costs.DrawInWindow * collections * Layout.BlocksPerResample);
    }

    public override double[][] Centres(DeletionPlan deletions)
    {
        double[][] values =
        [
            .. Enumerable.Range(0, deletions.CollectionCount).Select(collection => CentreOf(deletions, collection)),
        ];
        return [.. Enumerable.Range(0, Components).Select(component => Array.ConvertAll(values, centre => centre[component]))];
    }

    public override PackSampler OpenPacks<TLanes>(Scratch scratch, CancellationToken cancellation) =>
        new DirectPackSampler(this, scratch, cancellation);

    public override CoupledSampler OpenCoupled<TLanes>(CoupledWindows windows, Scratch scratch, CancellationToken cancellation) =>
        new DirectCoupledSampler(this, windows, scratch, cancellation);

    private double[] CentreOf(DeletionPlan deletions, int collection)
    {
        if (readsSeries || Layout.Scheme.Form != ResampleForm.Blocks)
        {
            return Statistic.Estimate;
        }

        (int first, int count) = deletions.Deleted(collection);
        return Statistic.ValuesAt(Layout.Blocks.Coverage(first, count));
    }

    private double EvaluationSeconds(CostModel costs)
    {
        double assembling = readsSeries
            ? costs.CopiedValue * Layout.SampleSize * Bound.Columns.Count
            : costs.WeightOfRow * Layout.SampleSize;
        int evaluations = IsStudentized ? EvaluationsToStudentize * Components : 1;
        return assembling + (Statistic.EvaluationSeconds(costs) * evaluations);
    }
}
