namespace JabCluster.Statistics;

/// <summary>New series from the likeliest model of the data, with its residuals resampled (Bühlmann 1997).</summary>
internal sealed class SieveScheme() : ResamplingScheme("sieve", ResampleForm.Series)
{
    private SieveModel? _model;

    public override bool HasBlockLength => false;

    public override string Describe(string rows) => "Series simulated from a fitted autoregression";

    public override double DrawSeconds(BlockLayout layout, CostModel costs) =>
        costs.Rebinding + (costs.SieveRow * layout.SampleSize);

    public override Func<long, Resample> Open(BlockLayout layout, long seed, IReadOnlyList<DataColumn> data)
    {
        // Each analysis has a scheme of its own, so its shards can share one fit.
        SieveModel model = LazyInitializer.EnsureInitialized(ref _model, () => SieveModel.Fit(data, isCautious: false));
        int lag = (model.Rows - layout.SampleSize) / model.Chains.Count;

        // A path is one stretch of the future, however many chains the data have.
        ChainSet shape = layout.CutsLastBlock ? ChainSet.One(layout.ResampleRows) : layout.Chains;
        var chains = new ChainSet(shape.ScaledTo(layout.ResampleRows).Lengths.Select(tuples => tuples + lag));
        return replicate =>
        {
            double[][] series = model.Simulate(seed, Purpose.Sieve, replicate, chains);
            return new SeriesResample([
                .. data.Select((column, i) => new DataColumn(column.Name, series[i]) { BoundChains = chains }),
            ]);
        };
    }
}
