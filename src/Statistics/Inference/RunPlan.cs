namespace JabCluster.Statistics;

/// <summary>The choices for a run that rest on cost: its JAB and its replicates.</summary>
/// <param name="Jab">The method and its windows.</param>
/// <param name="Effort">How many replicates the JAB draws.</param>
/// <param name="Replicates">How many the bootstrap begins with.</param>
/// <param name="Simulated">How many it needs for an answer that is not exact.</param>
/// <param name="Seconds">A model of the work; with a precision, of the most that it may do.</param>
internal sealed record RunPlan(JabDesign Jab, Effort Effort, long Replicates, long Simulated, double Seconds)
{
    // With a precision, a run starts at a share of the usual replicates and may grow to a multiple of them.
    private const int FirstShareOfUsual = 10;
    private const int MostTimesUsual = 1000;

    // Beside exact answers, replicates serve only the histogram and a check.
    private const long LeastBesideExact = 1000;

    // Of a default job's time.
    private const double SmoothedShare = 0.6;

    private const double ResolvingPrecision = 0.25;
    private const int MostTimesToResolve = 8;

    /// <summary>Whether answers are sought by inversion first.</summary>
    public bool Inverts { get; private init; }

    /// <param name="design">What the run asks.</param>
    /// <param name="planner">The job's plan.</param>
    /// <param name="declined">The last method that was tried and declined.</param>
    public static RunPlan Settle(RunDesign design, Planner planner, JabMethod? declined = null)
    {
        var jab = JabDesign.Settle(design.Request, design.Source, design.Measures, planner, declined);
        if (design.Request.Precision is not null && jab.Method is JabMethod.Off or JabMethod.Edgeworth)
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"{Mention.Precision} is the precision of a JAB that measures its own error, so it needs "
                    + $"{Mention.Jab.Set("auto", "exact", "smoothed", "reuse", "coupled")}."
            );
        }

        // A lattice that spoils a long series' exact JAB may still be fine enough for its exact answers.
        bool isLatticeMean =
            jab.Method == JabMethod.Edgeworth && declined is not null && ExactMean.Suits(design.Source.Statistic);
        if (jab.Method == JabMethod.Exact || isLatticeMean)
        {
            return ForExact(design, jab, planner);
        }

        return jab.Method == JabMethod.Smoothed ? ForSmoothed(design, jab, planner) : OnSameReplicates(design, jab, planner);
    }

    private static RunPlan OnSameReplicates(RunDesign design, JabDesign jab, Planner planner)
    {
        double secondsEach =
            jab.Seconds(design.Source, design.Measures.Count, planner.Costs) + PlainSeconds(design, planner.Costs);
        long usual = UsualReplicates(secondsEach, planner);
        Effort effort = EffortFor(design.Request, usual, Bootstrap.LeastDefaultReplicates);
        double seconds = effort.MostReplicates * secondsEach;
        bool isChosenHere =
            planner.Costs.Rules >= PlanningRules.ResolvedJab && (design.Request.Jab ?? JabMethod.Auto) == JabMethod.Auto;
        if (jab.IsSimulated && isChosenHere && design.Source is TableResampler)
        {
            effort = Resolving(design.Request, effort, MostTimesToResolve * usual);
        }

        return new RunPlan(jab, effort, effort.Replicates, effort.Replicates, seconds);
    }

    private static RunPlan ForExact(RunDesign design, JabDesign jab, Planner planner)
    {
        double plainEach = PlainSeconds(design, planner.Costs);
        long simulated = Capped(design.Request, UsualReplicates(plainEach, planner));
        long affordable = (long)
            Math.Clamp(planner.Costs.DefaultJob / plainEach, LeastBesideExact, Bootstrap.LeastDefaultReplicates);
        long replicates = Capped(design.Request, planner.Settle("replicates beside exact", Bootstrap.TwoDigits(affordable)));
        double inverting = ExactMean.Seconds(design.Source.Layout, design.Measures, jab.Deletions, planner.Costs);
        return new RunPlan(jab, new Effort(replicates), replicates, simulated, inverting + (replicates * plainEach))
        {
            Inverts = true,
        };
    }

    private static RunPlan ForSmoothed(RunDesign design, JabDesign jab, Planner planner)
    {
        RunRequest request = design.Request;
        CostModel costs = planner.Costs;
        double plainEach = PlainSeconds(design, costs);
        double jabEach = jab.Seconds(design.Source, design.Measures.Count, costs);
        long plain = Capped(request, UsualReplicates(plainEach / (1 - SmoothedShare), planner));
        long Affordable(double seconds) =>
            Bootstrap.TwoDigits((long)Math.Max(seconds / jabEach, AutoJab.LeastSmoothedReplicates));

        long usual = planner.Settle("smoothed replicates", Affordable(SmoothedShare * costs.DefaultJob));
        Effort effort = EffortFor(request, usual, AutoJab.LeastSmoothedReplicates);
        double seconds = (effort.MostReplicates * jabEach) + (plain * plainEach);
        long most = planner.Settle("most smoothed replicates", Affordable(costs.BearableJab));
        return new RunPlan(jab, Resolving(request, effort, most), plain, plain, seconds);
    }

    /// <summary>Where the request leaves the effort open, goes on until every figure is safely resolved.</summary>
    private static Effort Resolving(RunRequest request, Effort effort, long most) =>
        request is { Precision: null, Replicates: null }
            ? effort with
            {
                Precision = ResolvingPrecision,
                MostReplicates = Capped(request, most),
            }
            : effort;

    private static long UsualReplicates(double secondsEach, Planner planner) =>
        planner.Settle("usual replicates", Bootstrap.DefaultReplicates(secondsEach, planner.Costs));

    private static long Capped(RunRequest request, long usual) =>
        request.Replicates ?? Math.Min(usual, request.MaxReplicates ?? long.MaxValue);

    private static double PlainSeconds(RunDesign design, CostModel costs)
    {
        Resampler source = design.Source;
        int measuresWithCovariances = design.Measures.Count + (source.Components * source.Components);
        double plainPass = TallyPlan.Seconds(source, JabMethod.Off, 1, measuresWithCovariances, costs);

        // BCa learns from one pass which quantiles to ask of a second.
        return plainPass * (design.Intervals.Contains(IntervalMethod.Bca) ? 2 : 1);
    }

    private static Effort EffortFor(RunRequest request, long usual, long leastFirst)
    {
        if (request.Precision is null)
        {
            long replicates = Capped(request, usual);
            return new Effort(replicates, null, replicates);
        }

        long first = Capped(request, Math.Max(leastFirst, usual / FirstShareOfUsual));
        return new Effort(first, request.Precision, request.MaxReplicates ?? Math.Max(first, MostTimesUsual * usual));
    }
}
