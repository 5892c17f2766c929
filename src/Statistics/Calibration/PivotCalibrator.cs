using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>
/// Simulates the estimate's miss over its standard error. Where no model of the data suits the statistic, or it would take too
/// long, a model of the influence values stands in.
/// </summary>
internal sealed class PivotCalibrator : Calibrator
{
    private readonly Analysis _analysis;
    private readonly Functional _statistic;
    private readonly int[] _freedom;
    private readonly Pivots?[] _pivots;

    public PivotCalibrator(Analysis analysis, long replicates)
        : base(analysis.Statistic.Components.Count, replicates)
    {
        _analysis = analysis;
        _statistic = analysis.Statistic;
        _freedom = [.. analysis.Dependence.Select(dependence => dependence is null ? 1 : CosineError.FreedomFor(dependence))];
        _pivots = new Pivots?[_freedom.Length];
    }

    public override IEnumerable<Step> Steps(Planner planner)
    {
        var cosines = new CosineError(_statistic.Chains, _freedom.Max());
        int[] known = [.. Enumerable.Range(0, _freedom.Length).Where(component => _analysis.Dependence[component] is not null)];
        int[] wanting = Array.FindAll(known, component =>
            _analysis.Dependence[component]!.CautiousSize < CalibrationEffort.AmpleSize
        );
        if (wanting.Length > 0 && _statistic.Smooth is SmoothFunctional smooth && AffordsModelOfData(smooth, planner))
        {
            foreach (Step step in FromData(smooth, cosines, wanting, planner.Within("data")))
            {
                yield return step;
            }
        }

        foreach (int component in Array.FindAll(wanting, component => _pivots[component] is null))
        {
            foreach (Step step in FromInfluence(component, planner.Within(FormattableString.Invariant($"influence {component}"))))
            {
                yield return step;
            }
        }

        foreach (int component in known)
        {
            Curves[component] = CurveOf(component, cosines);
        }
    }

    private IEnumerable<Step> FromData(SmoothFunctional statistic, CosineError cosines, int[] components, Planner planner)
    {
        ModelOfData = SieveModel.Fit(_analysis.Bound.Columns, isCautious: true);
        var simulation = new Simulation(ModelOfData, statistic, cosines, _freedom, _analysis.Request.Seed);
        FoldStep step = Begin(simulation, planner);
        yield return step;
        foreach (int component in components)
        {
            var found = Pivots.Of(simulation.Read(step.Total, component), statistic.Components[component].Link);
            _pivots[component] = ModelOfData.Sources.Length > 1 ? found?.AtLeastSymmetric() : found;
        }
    }

    private IEnumerable<Step> FromInfluence(int component, Planner planner)
    {
        DataColumn batches = Dependence.BatchMeans(_statistic.InfluenceValues[component], _statistic.Chains, out _);
        var mean = (SmoothFunctional)MomentStatistics.Mean(batches);
        var cosines = new CosineError(batches.Chains, _freedom[component]);
        var simulation = new Simulation(
            SieveModel.Fit([batches], isCautious: true),
            mean,
            cosines,
            [_freedom[component]],
            _analysis.Request.Seed
        );
        FoldStep step = Begin(simulation, planner);
        yield return step;
        if (Pivots.Of(simulation.Read(step.Total, 0), Link.Identity) is Pivots found)
        {
            // The batches' mean misses by as much as the estimate does, in its own units.
            double toLink = mean.Components[0].Scale * LinkSlope(component);
            _pivots[component] = found with { Misses = Array.ConvertAll(found.Misses, miss => miss * toLink) };
        }
    }

    private PivotCurve? CurveOf(int component, CosineError cosines)
    {
        double error = cosines.Of(_statistic.InfluenceValues[component], _freedom[component]);
        if (!double.IsNormal(error * LinkSlope(component)))
        {
            return null;
        }

        Component part = _statistic.Components[component];
        double estimate = _statistic.Estimate[component];
        Pivots? pivots = part.Link == Link.Log ? _pivots[component]?.Tempered(error / estimate) : _pivots[component];
        return new PivotCurve(part, estimate, error, _freedom[component], pivots);
    }

    private double LinkSlope(int component) => _statistic.Components[component].Link.Slope(_statistic.Estimate[component]);

    private bool AffordsModelOfData(SmoothFunctional statistic, Planner planner)
    {
        double secondsEach = Simulation.Seconds(
            statistic.SampleSize,
            _analysis.Bound.Columns.Count,
            statistic.Map.Features,
            planner.Costs
        );
        return planner.Settle("models the data", CalibrationEffort.Affords(secondsEach, planner.Costs) ? 1 : 0) == 1;
    }
}
