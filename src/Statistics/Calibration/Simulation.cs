using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>A smooth statistic and its standard error, on many series from a model.</summary>
/// <param name="Model">What the series come from.</param>
/// <param name="Statistic">The statistic, whose features' terms are applied to them.</param>
/// <param name="Cosines">The segments and cosines of its standard error.</param>
/// <param name="Freedom">How many cosines each component uses.</param>
/// <param name="Seed">Fixes the draws.</param>
internal sealed record Simulation(SieveModel Model, SmoothFunctional Statistic, CosineError Cosines, int[] Freedom, long Seed)
{
    public Tape RowTape { get; } = new(Statistic.Rows.Terms, Statistic.Rows.Inputs.Count);

    private int Features => Statistic.Map.Features;

    /// <summary>
    /// A model of one series' time, from what is known before any fit. The burn-in is taken to be half the rows.
    /// </summary>
    public static double Seconds(int rows, int columns, int features, CostModel costs) =>
        costs.SimulatedSeries + (rows * ((1.5 * costs.SimulatedStep * columns) + (costs.SimulatedFeature * features)));

    /// <param name="series">A multiple of the number of lanes.</param>
    /// <param name="planner">Keeps the cut of shards.</param>
    public FoldStep Step(int series, Planner planner)
    {
        int vectors = series / Lanes.Count;
        double secondsEach = Seconds(Model.Rows, Model.Sources.Length, Features, planner.Costs);
        long shards = planner.Settle("shards", ShardSizes.PartsFor(planner.Costs, series, secondsEach, series * secondsEach));
        int First(long shard) => (int)(shard * vectors / shards) * Lanes.Count;
        return new FoldStep(
            "calibration",
            shards,
            (shard, context) => context.Width.Run(new Work(this, First(shard), First(shard + 1), context.Cancellation)),
            Join
        );
    }

    /// <summary>One component's results, in scaled units, from the finished step's tally.</summary>
    public SimulatedEstimates Read(Tally total, int component)
    {
        int width = 2 * Freedom.Length;
        int series = (total.Values.Length - Features) / width;
        double[] Field(int offset) =>
            [.. Enumerable.Range(0, series).Select(number => total.Values[Features + (number * width) + offset])];

        // Over all series together, the features' means are the model's own, to a small share of one series' error.
        double[] modelMeans = Array.ConvertAll(total.Values[..Features], sum => sum / series);
        return new SimulatedEstimates(
            Statistic.Map.Values.Evaluate(modelMeans)[component],
            Field(2 * component),
            Field((2 * component) + 1)
        );
    }

    /// <summary>A tally has the sum of each feature's mean, and then each series' estimate and error of each component.</summary>
    private Tally Join(Tally earlier, Tally later) =>
        Tally.Of([.. earlier.Add(later, Features).Values, .. later.Values.AsSpan(Features)]);

    private sealed unsafe class Work(Simulation simulation, int from, int to, CancellationToken cancellation) : ILaneWork<Tally>
    {
        public Tally Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            using var scratch = new Scratch();
            var kernel = new EstimateKernel<TLanes>(simulation, scratch);
            int features = simulation.Features;
            int components = simulation.Freedom.Length;
            double[] values = new double[features + (2 * components * (to - from))];
            int next = features;
            for (int first = from; first < to; first += Lanes.Count)
            {
                cancellation.ThrowIfCancellationRequested();
                kernel.Run(first);
                for (int feature = 0; feature < features; feature++)
                {
                    values[feature] += Sums.Total(new ReadOnlySpan<double>(kernel.Means(feature), Lanes.Count));
                }

                for (int lane = 0; lane < Lanes.Count; lane++)
                {
                    for (int component = 0; component < components; component++)
                    {
                        values[next++] = OneNaN(kernel.Estimates(component)[lane]);
                        values[next++] = OneNaN(kernel.Errors[(component * Lanes.Count) + lane]);
                    }
                }
            }

            return Tally.Of(values);
        }

        // A NaN's bits depend on the vector width, and a checkpoint's must not.
        private static double OneNaN(double value) => double.IsNaN(value) ? double.NaN : value;
    }
}

/// <param name="Truth">The statistic's value in the model.</param>
/// <param name="Estimates">Its estimate on each series.</param>
/// <param name="Errors">The standard error of each.</param>
internal sealed record SimulatedEstimates(double Truth, double[] Estimates, double[] Errors);
