using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>Picks a study's quantities out of one analysis's result.</summary>
internal static class QuantityReader
{
    /// <summary>Künsch's Table 5 clips standardized values here before taking their third and fourth powers.</summary>
    private const double Clip = 4;

    private static readonly string[] IntervalNames = [.. OptionNames.All<IntervalMethod>()];
    private static readonly string[] MethodNames = [.. OptionNames.All<VarianceMethod>()];

    /// <param name="request">What was asked.</param>
    /// <param name="result">The answer.</param>
    /// <param name="truth">Each component's true value, NaN where it has none.</param>
    public static List<Observation> Of(AnalysisRequest request, AnalysisResult result, IReadOnlyList<double> truth)
    {
        List<Observation> found = new(16);
        // The true value is scaled by the cell's size, whatever was dropped.
        int rows = result.Input[0].Rows + (result.BurnIn ?? 0);
        switch (result)
        {
            case RunResult run:
                for (int i = 0; i < run.Estimates.Count; i++)
                {
                    string component = run.Estimates.Count > 1 ? run.Estimates[i].Name : "";
                    AddCalibrated(found, (RunRequest)request, run, run.Estimates[i], component, truth[i]);
                    AddRun(found, (RunRequest)request, run.Estimates[i], component, truth[i], rows);
                }

                break;
            case VarianceResult variance:
                foreach (VarianceEstimate estimate in variance.Estimates)
                {
                    string component = truth.Count > 1 ? estimate.Name : "";
                    if (estimate.Method == variance.Estimates[0].Method)
                    {
                        found.Add(Estimate(component, estimate.Value));
                    }

                    AddError(
                        found,
                        component,
                        variance.Method == VarianceMethod.All ? MethodNames[(int)estimate.Method] : "",
                        estimate.Value,
                        estimate.StandardError,
                        rows
                    );
                }

                break;
            case BlockLengthResult length:
                found.Add(Plain("", "unrounded", length.Unrounded));
                break;
        }

        if (result.BlockLengthSelector is not null || result is BlockLengthResult)
        {
            found.Add(Plain("", "block-length", result.BlockLength));
        }

        if (request is RunRequest { Precision: not null })
        {
            found.Add(Plain("", "replicates", ((RunResult)result).Replicates));
        }

        return found;
    }

    /// <summary>The statistic's components, named as quantities name them, and their values on one data set.</summary>
    public static List<Observation> Estimates(AnalysisRequest request, DataSet data, StatisticRegistry? registry) =>
        Estimates(BoundStatistic.Of(request, data, registry).Functional);

    public static List<Observation> Estimates(Functional statistic) =>
        [
            .. statistic.Components.Select(
                (part, i) => Estimate(statistic.Components.Count > 1 ? part.Name : "", part.ToData(statistic.Estimate[i]))
            ),
        ];

    /// <summary>The shape of the bootstrap distribution, from the run's first replicates drawn again.</summary>
    public static IEnumerable<Observation> BootstrapShape(
        AnalysisRequest request,
        DataSet data,
        StatisticRegistry? registry,
        int blockLength,
        ShardContext context
    )
    {
        var analysis = new Analysis(request, data, registry);
        var bootstrap = new Bootstrap(analysis.Resampler(blockLength), Planner.Fresh());
        foreach (Step step in bootstrap.Begin(request.Replicates!.Value))
        {
            step.RunHere(context);
        }

        IReadOnlyList<Component> components = analysis.Statistic.Components;
        return components.SelectMany(
            (part, i) =>
            {
                double[] roots = [.. bootstrap.Sample.Sorted(i)];
                double mean = Sums.Total(roots) / roots.Length,
                    sd = Math.Sqrt(roots.Sum(root => (root - mean) * (root - mean)) / roots.Length);
                double Moment(int order) => roots.Sum(root => ClippedPower((root - mean) / sd, order)) / roots.Length;
                string component = components.Count > 1 ? part.Name : "";
                return new[]
                {
                    Plain(component, "bootstrap-skewness", Moment(3)),
                    Plain(component, "bootstrap-kurtosis", Moment(4) - 3),
                };
            }
        );
    }

    /// <summary>An estimate's part in its own skewness and kurtosis, once the mean and sd of all runs are known.</summary>
    public static Observation[] EstimateShape(Observation estimate, Moments all)
    {
        double z = (estimate.Value - all.Mean.Value) / all.Variance.Sqrt().Value;
        return
        [
            new(estimate.Quantity with { Role = Role.Skewness }, ClippedPower(z, 3), z),
            new(estimate.Quantity with { Role = Role.Kurtosis }, ClippedPower(z, 4), z, ClippedPower(z, 3)),
        ];
    }

    public static IEnumerable<Observation> Differences(
        Comparison comparison,
        IEnumerable<Observation> own,
        IEnumerable<Observation> other
    ) =>
        from left in own
        where
            comparison.Quantity is null
                ? left.Quantity.Role is not (Role.Lower or Role.Upper or Role.Difference)
                : left.Quantity.FullName == comparison.Quantity
        from right in other
        where
            comparison.Against is null ? Correspond(left.Quantity, right.Quantity) : right.Quantity.FullName == comparison.Against
        select new Observation(
            new Quantity("", $"{left.Quantity.FullName} minus {comparison.With}", Role.Difference),
            left.Value - right.Value
        );

    /// <summary>
    /// A procedure's interval has no method's name, and goes with the first interval that the other analysis gives.
    /// </summary>
    private static bool Correspond(Quantity own, Quantity other) =>
        own == other
        || (
            own.Role <= Role.Upper
            && (own.Subject.Length == 0 || other.Subject.Length == 0)
            && own with { Subject = other.Subject } == other
        );

    private static void AddCalibrated(
        List<Observation> found,
        RunRequest request,
        RunResult run,
        Estimate estimate,
        string component,
        double truth
    )
    {
        if (estimate.Test is NullTest test)
        {
            found.Add(
                new(
                    new Quantity(component, "", Role.Rejects),
                    test.PValue is double p ? Convert.ToDouble(p <= 1 - request.Level) : double.NaN
                )
            );
        }

        if (estimate.Calibrated is not CalibratedInterval interval)
        {
            return;
        }

        // An end that the data cannot bound makes no claim, so it cannot miss.
        double lower = interval.Lower ?? double.NegativeInfinity;
        double upper = interval.Upper ?? double.PositiveInfinity;
        bool covers = lower <= truth && truth <= upper;
        bool warns = run.Warnings.Any(warning => RiskChecks.AboutCoverage.Any(kind => kind.Code == warning.Code));
        bool isOpen =
            (interval.Lower is null && request.Side != Side.Upper) || (interval.Upper is null && request.Side != Side.Lower);
        double Share(bool holds) => double.IsNaN(truth) ? double.NaN : Convert.ToDouble(holds);
        void Add(Role role, double value) => found.Add(new(new Quantity(component, "calibrated", role), value));

        Add(Role.Covers, Share(covers));
        if (request.Side == Side.TwoSided)
        {
            Add(Role.LowerMiss, Share(truth < lower));
            Add(Role.UpperMiss, Share(truth > upper));
            Add(Role.Length, upper - lower);
        }

        Add(Role.SilentMiss, Share(!covers && !warns));
        Add(Role.Warns, Convert.ToDouble(warns));
        Add(Role.Open, Convert.ToDouble(isOpen));
        Add(Role.Lower, lower);
        Add(Role.Upper, upper);
        found.Add(
            new(new Quantity(component, "calibrated", Role.StandardError), interval.StandardError ?? double.NaN, estimate.Value)
        );
        found.Add(Plain(component, "effective-size", estimate.EffectiveSize ?? double.NaN));
    }

    private static void AddRun(
        List<Observation> found,
        RunRequest request,
        Estimate estimate,
        string component,
        double truth,
        int rows
    )
    {
        foreach (Interval interval in estimate.Intervals)
        {
            AddInterval(
                found,
                (component, IntervalNames[(int)interval.Method]),
                request.Side,
                interval.Lower,
                interval.Upper,
                truth
            );
        }

        found.Add(Estimate(component, estimate.Value));
        AddError(found, component, "", estimate.Value, estimate.StandardError, rows);
        if (request is { Targets: null or [], Jab: JabMethod.Off })
        {
            return;
        }

        foreach (TargetResult target in estimate.Targets.DistinctBy(target => target.Target))
        {
            double value = target.Value ?? double.NaN,
                noise = (target.MonteCarloError * target.MonteCarloError) ?? double.NaN;
            void Add(Role role, double? figure) =>
                found.Add(new(new Quantity(component, target.Target, role), figure ?? double.NaN, value, noise));
            Add(Role.Target, value);
            if (request.Jab != JabMethod.Off)
            {
                Add(Role.JabVariance, target.Jab?.Variance);
            }

            if (request.Jab is not (JabMethod.Off or JabMethod.Edgeworth) && target.Jab?.Method != JabMethod.Edgeworth)
            {
                Add(Role.Resolved, target.Jab is JabResult jab ? Convert.ToDouble(jab.Resolved) : null);
                Add(Role.RawJabVariance, target.Jab?.RawVariance);
            }
        }
    }

    public static void AddInterval(
        List<Observation> found,
        (string Component, string Method) name,
        Side side,
        double? lowerEnd,
        double? upperEnd,
        double truth
    )
    {
        // An interval that lacks an end it should have counts in no measure.
        double lower = side == Side.Upper ? double.NegativeInfinity : lowerEnd ?? double.NaN;
        double upper = side == Side.Lower ? double.PositiveInfinity : upperEnd ?? double.NaN;
        double Share(bool holds) =>
            double.IsNaN(upper - lower + truth) ? double.NaN
            : holds ? 1
            : 0;
        void Add(Role role, double value) => found.Add(new(new Quantity(name.Component, name.Method, role), value));
        Add(Role.Covers, Share(lower <= truth && truth <= upper));
        if (side == Side.TwoSided)
        {
            Add(Role.LowerMiss, Share(truth < lower));
            Add(Role.UpperMiss, Share(truth > upper));
            Add(Role.Length, upper - lower);
        }

        Add(Role.Lower, lower);
        Add(Role.Upper, upper);
    }

    public static void AddError(
        List<Observation> found,
        string component,
        string method,
        double estimate,
        double? error,
        int rows
    )
    {
        found.Add(new(new Quantity(component, method, Role.StandardError), error ?? double.NaN, estimate));
        found.Add(new(new Quantity(component, method, Role.ScaledVariance), (rows * error * error) ?? double.NaN, estimate));
    }

    public static Observation Estimate(string component, double value) => new(Quantity.Estimate(component), value, value);

    private static Observation Plain(string component, string name, double value) =>
        new(new Quantity(component, name, Role.Plain), value);

    private static double ClippedPower(double z, int order)
    {
        double clipped = Math.Clamp(z, -Clip, Clip);
        return clipped * clipped * clipped * (order == 4 ? clipped : 1);
    }
}
