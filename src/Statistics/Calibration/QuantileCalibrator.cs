using JabCluster.Statistics.Jobs;
using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

/// <summary>Simulates how many rows fall below the true quantile.</summary>
internal sealed class QuantileCalibrator(Analysis analysis, SampleQuantile quantile, long replicates) : Calibrator(1, replicates)
{
    public override IEnumerable<Step> Steps(Planner planner)
    {
        double[] rows = analysis.Bound.Columns[0].Values.ToArray();
        double[] shares = [];
        double shareError = 0;
        int freedom = 1;
        if (analysis.Dependence[0] is Dependence dependence)
        {
            // The influence values are −1 below the quantile and 1 above it.
            freedom = CosineError.FreedomFor(dependence);
            shareError = new CosineError(quantile.Chains, freedom).Of(quantile.InfluenceValues[0], freedom) / 2;

            // The model is symmetric, so the upper tail is the lower one mirrored.
            double rarer = Math.Min(quantile.Probability, 1 - quantile.Probability);
            if (
                2 * rarer * dependence.CautiousSize < CalibrationEffort.AmpleSize
                && RowsToModel(rows, quantile.Chains, dependence, planner) is DataColumn modelled
            )
            {
                ModelOfData = SieveModel.OfRanks(modelled.Values.Span, modelled.Chains);
                var simulation = new Simulation(
                    ModelOfData,
                    ShareBelow(rarer, modelled.Values.Length),
                    new CosineError(modelled.Chains, 1),
                    [1],
                    analysis.Request.Seed
                );
                FoldStep step = Begin(simulation, planner.Within("ranks"));
                yield return step;
                shares = Shares(simulation.Read(step.Total, 0), quantile.Probability);
            }
        }

        Array.Sort(rows);
        Curves[0] = new QuantileCurve(rows, quantile.Probability, shareError, freedom, shares);
    }

    /// <summary>The share of a standard normal series' rows that lie below its quantile.</summary>
    private static SmoothFunctional ShareBelow(double probability, int rows)
    {
        var builder = new SmoothBuilder(rows);
        Term score = builder.Row(new RowInput(0, 0), new double[rows]);
        Term isBelow = builder.RowGraph.Apply(Operation.Less, score, builder.RowGraph.Constant(Normal.InvCDF(0, 1, probability)));
        return builder.Build(new Component("share", 0, 1), builder.Mean(isBelow));
    }

    private static double[] Shares(SimulatedEstimates simulated, double probability)
    {
        // Clustering moves the model's quantile a little from the normal's.
        double rarer = Math.Min(probability, 1 - probability);
        double factor = simulated.Truth > 0 ? rarer / simulated.Truth : 1;
        return BucketSort.Sorted(
            Array.ConvertAll(simulated.Estimates, share => probability <= 0.5 ? factor * share : 1 - (factor * share))
        );
    }

    /// <summary>All rows, or of a long series every few, if it is so slow that they hold nearly as much; else null.</summary>
    private static DataColumn? RowsToModel(double[] rows, ChainSet chains, Dependence dependence, Planner planner)
    {
        int stride = 1;
        while (!CalibrationEffort.Affords(Simulation.Seconds(rows.Length / stride, 1, 1, planner.Costs), planner.Costs))
        {
            stride *= 2;
        }

        stride = (int)planner.Settle("stride", stride);
        if (stride > 1 && 4 * stride > dependence.CautiousTime)
        {
            return null;
        }

        var thinned = new ChainSet(chains.Lengths.Select(length => Math.Max(1, length / stride)));
        double[] kept =
        [
            .. thinned.Lengths.SelectMany(
                (length, chain) => Enumerable.Range(0, length).Select(row => rows[chains.StartOf(chain) + (row * stride)])
            ),
        ];
        return new DataColumn("rows", kept) { BoundChains = thinned };
    }
}
