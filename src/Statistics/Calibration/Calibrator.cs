using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>Finds how far an estimate really strays, by repeating it on series from a model of the data.</summary>
internal abstract class Calibrator(int components, long replicates)
{
    /// <summary>One for each component once the steps have run; null where the data say nothing.</summary>
    public ConfidenceCurve?[] Curves { get; } = new ConfidenceCurve?[components];

    /// <summary>The model of the rows or their ranks, if one was fitted.</summary>
    public SieveModel? ModelOfData { get; protected set; }

    /// <param name="analysis">A statistic that has influence values.</param>
    /// <param name="replicates">The bootstrap's, which bound the series that are simulated.</param>
    public static Calibrator For(Analysis analysis, long replicates) =>
        analysis.Statistic is SampleQuantile quantile
            ? new QuantileCalibrator(analysis, quantile, replicates)
            : new PivotCalibrator(analysis, replicates);

    public abstract IEnumerable<Step> Steps(Planner planner);

    protected FoldStep Begin(Simulation simulation, Planner planner)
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
