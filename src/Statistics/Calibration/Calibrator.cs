using JabCluster.Statistics.Jobs;
using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

/// <summary>
/// Finds how far the estimate and its standard error really stray, by repeating both on series from a model of the data. Where
/// no model of the data suits the statistic, or it would take too long, a model of the influence values stands in.
/// </summary>
internal sealed class Calibrator(Analysis analysis, long replicates)
{
    private readonly Functional _statistic = analysis.Statistic;
    private readonly long _seed = analysis.Request.Seed;

    /// <summary>One for each component once the steps have run; null where the data say nothing.</summary>
    public ConfidenceCurve?[] Curves { get; } = new ConfidenceCurve?[analysis.Statistic.Components.Count];

    /// <summary>The model of the rows or their ranks, if one was fitted.</summary>
    public SieveModel? ModelOfData { get; private set; }

    public IEnumerable<Step> Steps(Planner planner)
    {
        if (analysis.Dependence.All(dependence => dependence is null) && _statistic is not SampleQuantile)
        {
            return [];
        }

        return _statistic is SampleQuantile quantile ? QuantileSteps(quantile, planner) : PivotSteps(planner);
    }

    private static SmoothFunctional MeanOf(DataColumn column) => (SmoothFunctional)MomentStatistics.Mean(column);

    /// <summary>The share of a standard normal series' rows that lie below its quantile.</summary>
    private static SmoothFunctional ShareBelow(double probability, int rows)
    {
        var builder = new SmoothBuilder(rows);
        Term score = builder.Row(new RowInput(0, 0), new double[rows]);
        Term isBelow = builder.RowGraph.Apply(Operation.Less, score, builder.RowGraph.Constant(Normal.InvCDF(0, 1, probability)));
        return builder.Build(new Component("share", 0, 1), builder.Mean(isBelow));
    }

    private IEnumerable<Step> PivotSteps(Planner planner)
    {
        int[] freedom =
        [
            .. analysis.Dependence.Select(dependence => dependence is null ? 1 : CosineError.FreedomFor(dependence)),
        ];
        var cosines = new CosineError(_statistic.SampleSize, freedom.Max());
        int[] wanting =
        [
            .. Enumerable
                .Range(0, freedom.Length)
                .Where(component => analysis.Dependence[component]?.CautiousSize < CalibrationEffort.AmpleSize),
        ];
        var pivots = new Pivots?[freedom.Length];

        if (wanting.Length > 0 && _statistic is SmoothFunctional smooth && AffordsModelOfData(smooth, planner))
        {
            ModelOfData = SieveModel.Fit(analysis.Bound.Columns, isCautious: true);
            var simulation = new Simulation(ModelOfData, smooth, cosines, freedom, _seed);
            FoldStep step = Begin(simulation, planner.Within("data"));
            yield return step;
            foreach (int component in wanting)
            {
                Pivots? found = Pivots.Of(simulation.Read(step.Total, component), smooth.Components[component].Link);
                pivots[component] = simulation.Model.Sources.Length > 1 ? found?.AtLeastSymmetric() : found;
            }
        }

        foreach (int component in Array.FindAll(wanting, component => pivots[component] is null))
        {
            var batches = new DataColumn("influence", Dependence.BatchMeans(_statistic.InfluenceValues[component], out _));
            var simulation = new Simulation(
                SieveModel.Fit([batches], isCautious: true),
                MeanOf(batches),
                new CosineError(batches.Values.Length, freedom[component]),
                [freedom[component]],
                _seed
            );
            FoldStep step = Begin(simulation, planner.Within(FormattableString.Invariant($"influence {component}")));
            yield return step;

            // The batches' mean misses by as much as the estimate does, in its own units.
            SimulatedEstimates simulated = simulation.Read(step.Total, 0);
            double toLink =
                simulation.Statistic.Components[0].Scale
                * _statistic.Components[component].Link.Slope(_statistic.Estimate[component]);
            Pivots? found = Pivots.Of(simulated, Link.Identity);
            pivots[component] = found is null
                ? null
                : found with
                {
                    Misses = Array.ConvertAll(found.Misses, miss => miss * toLink),
                };
        }

        for (int i = 0; i < Curves.Length; i++)
        {
            double error = cosines.Of(_statistic.InfluenceValues[i], freedom[i]);
            Component component = _statistic.Components[i];
            if (analysis.Dependence[i] is not null && double.IsNormal(error * component.Link.Slope(_statistic.Estimate[i])))
            {
                Pivots? law = component.Link == Link.Log ? pivots[i]?.Tempered(error / _statistic.Estimate[i]) : pivots[i];
                Curves[i] = new PivotCurve(component, _statistic.Estimate[i], error, freedom[i], law);
            }
        }
    }

    private IEnumerable<Step> QuantileSteps(SampleQuantile quantile, Planner planner)
    {
        double[] rows = analysis.Bound.Columns[0].Values.ToArray();
        double[] shares = [];
        double shareError = 0;
        int freedom = 1;
        if (analysis.Dependence[0] is Dependence dependence)
        {
            // The influence values are −1 below the quantile and 1 above it.
            freedom = CosineError.FreedomFor(dependence);
            shareError = new CosineError(rows.Length, freedom).Of(quantile.InfluenceValues[0], freedom) / 2;

            // The model is symmetric, so the upper tail is the lower one mirrored.
            double rarer = Math.Min(quantile.Probability, 1 - quantile.Probability);
            if (
                2 * rarer * dependence.CautiousSize < CalibrationEffort.AmpleSize
                && RowsToModel(rows, dependence, planner) is double[] modelled
            )
            {
                ModelOfData = SieveModel.OfRanks(modelled);
                var simulation = new Simulation(
                    ModelOfData,
                    ShareBelow(rarer, modelled.Length),
                    new CosineError(modelled.Length, 1),
                    [1],
                    _seed
                );
                FoldStep step = Begin(simulation, planner.Within("ranks"));
                yield return step;
                shares = Shares(simulation, simulation.Read(step.Total, 0), quantile.Probability);
            }
        }

        Array.Sort(rows);
        Curves[0] = new QuantileCurve(rows, quantile.Probability, shareError, freedom, shares);
    }

    private static double[] Shares(Simulation simulation, SimulatedEstimates simulated, double probability)
    {
        // Clustering moves the model's quantile a little from the normal's.
        double rarer = Math.Min(probability, 1 - probability);
        double factor = simulation.Model.Sources[0].Volatility is not null && simulated.Truth > 0 ? rarer / simulated.Truth : 1;
        return BucketSort.Sorted(
            Array.ConvertAll(simulated.Estimates, share => probability <= 0.5 ? factor * share : 1 - (factor * share))
        );
    }

    /// <summary>All rows, or of a long series every few, if it is so slow that they hold nearly as much; else null.</summary>
    private static double[]? RowsToModel(double[] rows, Dependence dependence, Planner planner)
    {
        int stride = 1;
        while (!CalibrationEffort.Affords(Simulation.Seconds(rows.Length / stride, 1, 1, planner.Costs), planner.Costs))
        {
            stride *= 2;
        }

        stride = (int)planner.Settle("stride", stride);
        return stride == 1 || 4 * stride <= dependence.CautiousTime
            ? [.. Enumerable.Range(0, rows.Length / stride).Select(row => rows[row * stride])]
            : null;
    }

    private bool AffordsModelOfData(SmoothFunctional statistic, Planner planner)
    {
        double secondsEach = Simulation.Seconds(
            statistic.SampleSize,
            analysis.Bound.Columns.Count,
            statistic.Map.Features,
            planner.Costs
        );
        return planner.Settle("models the data", CalibrationEffort.Affords(secondsEach, planner.Costs) ? 1 : 0) == 1;
    }

    private FoldStep Begin(Simulation simulation, Planner planner)
    {
        double secondsEach = Simulation.Seconds(
            simulation.Model.Rows,
            simulation.Model.Sources.Length,
            simulation.Statistic.Map.Features,
            planner.Costs
        );
        return simulation.Step(
            (int)planner.Settle("series", CalibrationEffort.Series(secondsEach, replicates, planner.Costs)),
            planner
        );
    }
}
