using System.Runtime.InteropServices;

namespace JabCluster.Statistics;

/// <summary>
/// The likely work of one analysis, in seconds of one core. It takes the plan's choices as they stand, and adds what the cost
/// model leaves out. That model settles results, so it cannot follow measurements; this one settles nothing.
/// </summary>
internal sealed class Forecaster
{
    // The cost model is of the kernels alone on an idle core. Pilots, merging and a busy neighbour add about this.
    private const double OverKernels = 1.3;

    // A default smoothed JAB goes on until it is resolved. On normal autoregressions each component takes about this many.
    private const long ResolvingReplicates = 12_000;

    // Finding a probe's tangent and inverting its law.
    private const double Probing = 8e-3;

    // With fewer blocks in a resample the law is rougher, and an inversion takes one more grid at each of these.
    private const int UsualGrids = 3;
    private static readonly int[] DrawsForOneMoreGrid = [40, 15];

    // Wide rows of a table come from further out in the cache than the cost model has it.
    private const double TableRowByte = 1.5e-11;

    // An order statistic reads its weights out of order.
    private const double WeightedRow = 2e-9;

    // The measured cost of a point of a grid, as a share of the cost model's.
    private const double PointShare = 0.6;

    // The share of a sieve's cost in the model that is simulation; the rest is binding the mean.
    private const double SimulatingShare = 0.5;

    // Counts with up to about this many values, and 0/1 rows, make an inversion decline.
    private const int FewValues = 16;
    private const int InspectedRows = 1000;
    private const int RowsToSmoothFewValues = 10_000;

    private readonly Analysis _analysis;
    private readonly StatisticShape _shape;
    private readonly CostModel _planned;

    /// <param name="analysis">If its statistic is a user's own and declares no cost, a few calls of it are timed.</param>
    /// <param name="planned">What it is planned with.</param>
    public Forecaster(Analysis analysis, CostModel planned)
    {
        _analysis = analysis;
        // Any name that is not built in has the shape of a user's own.
        AnalysisRequest named = analysis.Statistic.Timing is null ? analysis.Request : analysis.Request with { Statistic = "" };
        _shape = StatisticShape.Of(named, analysis.Bound.Columns.Count, registry: null);
        int n = analysis.Statistic.SampleSize;
        double customRow = analysis.Statistic.Timing?.Seconds(n) / n ?? planned.CustomRow;
        Costs = planned with
        {
            CustomRow = customRow,

            // The windows stay sliced as they were planned.
            CoupledShard = planned.CoupledShard * (planned.WeightOfRow + customRow) / (planned.WeightOfRow + planned.CustomRow),
            TableRowByte = TableRowByte,
            WeightedRow = WeightedRow,
            InvertedPoint = PointShare * planned.InvertedPoint,
            QuantilePoint = PointShare * planned.QuantilePoint,
            Rebinding = SetUpForecast.OfBinding(_shape, n),
            SieveRow = SimulatingShare * planned.SieveRow * _shape.Columns,
        };
        _planned = planned;
    }

    /// <summary>The prices to forecast with.</summary>
    public CostModel Costs { get; }

    /// <summary>The whole job, given the work of its steps.</summary>
    public double Total(double steps)
    {
        int n = _analysis.Statistic.SampleSize;
        double differentiating = _analysis.AffordsDerivative ? 2.0 * n * _analysis.Statistic.EvaluationSeconds(Costs) : 0;
        int fittedRows = _analysis.Request is BlockLengthRequest ? 0 : Math.Min(n, Dependence.MostFittedRows);
        double fitting = Costs.FittedRow * fittedRows * _analysis.Statistic.Components.Count;
        return OverKernels * (SetUpForecast.OfPlanning(_shape, n) + differentiating + fitting + steps);
    }

    /// <summary>A bootstrap with its JAB.</summary>
    public double Of(RunDesign design)
    {
        RunPlan plan = Priced(design, declined: null);
        double seconds = Of(design, plan);
        bool mayFallBack = plan.Jab.Method == JabMethod.Exact && design.Request.Jab is null or JabMethod.Auto;
        return mayFallBack && design.Measures.Any(measure => measure.IsDistribution) && TakesFewValues()
            ? seconds + OfFallback(design)
            : seconds;
    }

    /// <summary>The first replicates are sorted, and those of a large bootstrap are drawn twice.</summary>
    public double OfSample(Resampler source, long replicates)
    {
        int kept = ReplicateSample.SizeFor(replicates);
        return kept * ((Costs.KeptReplicate * source.Components) + (kept < replicates ? source.ReplicateSeconds(Costs) : 0));
    }

    private double Of(RunDesign design, RunPlan plan) =>
        plan.Seconds + OfSample(design.Source, plan.Replicates) + BeyondPlan(design, plan);

    private bool TakesFewValues() =>
        _analysis.Bound.Columns.All(column =>
            MemoryMarshal.ToEnumerable(column.Values).Take(InspectedRows).Distinct().Count() <= FewValues
        );

    /// <summary>Smoothing declines the jumps of a short series too, and counting then goes on for as long as it may.</summary>
    private double OfFallback(RunDesign design)
    {
        JabMethod declined = _analysis.Statistic.SampleSize < RowsToSmoothFewValues ? JabMethod.Smoothed : JabMethod.Exact;
        RunPlan plan = Priced(design, declined);
        bool grows = plan.Jab.Method is JabMethod.Reuse or JabMethod.Coupled && design.Request.Precision is null;
        return Of(design, plan) * (grows ? (double)plan.Effort.MostReplicates / plan.Effort.Replicates : 1);
    }

    /// <summary>The plan's own choices at the forecast's prices.</summary>
    private RunPlan Priced(RunDesign design, JabMethod? declined)
    {
        var planner = new Planner(_planned);
        _ = RunPlan.Settle(design, planner, declined);
        return RunPlan.Settle(design, planner.PricedBy(Costs), declined);
    }

    private double BeyondPlan(RunDesign design, RunPlan plan)
    {
        JabDesign jab = plan.Jab;
        double windows = jab.Deletions.WindowCount;
        double figures = Costs.SimulatedWindowTarget * windows * design.Measures.Count;
        return jab.Method switch
        {
            JabMethod.Off or JabMethod.Auto => 0,
            JabMethod.Edgeworth => OfExpansion(design.Source.Layout, windows),
            JabMethod.Exact => OfFinerGrids(design, jab.Deletions) + (Costs.EdgeworthWindow * windows),
            JabMethod.Smoothed => figures
                + (Probing * design.Measures.Count(measure => measure.IsDistribution))
                + (AddedToResolve(design, plan.Effort) * jab.Seconds(design.Source, design.Measures.Count, Costs)),

            // Without a table, each window's centre is an evaluation.
            JabMethod.Reuse or JabMethod.Coupled => figures
                + (design.Source is DirectResampler ? windows * design.Source.ReplicateSeconds(Costs) : 0),
        };
    }

    /// <summary>With a precision that was asked for, the plan has counted the most already.</summary>
    private static long AddedToResolve(RunDesign design, Effort effort) =>
        design.Request.Precision is null
            ? Math.Max(0, Math.Min(ResolvingReplicates * design.Source.Components, effort.MostReplicates) - effort.Replicates)
            : 0;

    /// <summary>The plan has counted the first two.</summary>
    private double OfFinerGrids(RunDesign design, DeletionPlan deletions)
    {
        BlockLayout layout = design.Source.Layout;
        int grids = UsualGrids + DrawsForOneMoreGrid.Count(draws => layout.BlocksPerResample < draws);
        return Enumerable
            .Range(2, design.Measures.Any(measure => measure.IsDistribution) ? grids - 2 : 0)
            .Select(level => new InversionCost(level, layout, design.Measures, deletions, Costs).Total)
            .TakeWhile(seconds => seconds <= Costs.FinestGrid)
            .Sum();
    }

    /// <summary>The products of every three features are summed over the blocks, and read on each window.</summary>
    private double OfExpansion(BlockLayout layout, double windows)
    {
        const double ProductValue = 2e-9;
        double products = _shape.Features * (_shape.Features + 1.0) * (_shape.Features + 2) / 6;
        double eachWindow = _shape.Components * (Costs.EdgeworthWindow + (ProductValue * products));
        return (ProductValue * products * layout.BlockCount) + (windows * eachWindow);
    }
}
