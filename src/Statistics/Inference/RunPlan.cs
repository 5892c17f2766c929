namespace JabCluster.Statistics;

/// <summary>The choices for a run that rest on cost: its JAB and its replicates.</summary>
/// <param name="Jab">The method and its windows.</param>
/// <param name="Effort">How many replicates it draws.</param>
/// <param name="Seconds">A model of the most work that it may do.</param>
internal sealed record RunPlan(JabDesign Jab, Effort Effort, double Seconds)
{
    // With a precision, a run starts at a share of the usual replicates and may grow to a multiple of them.
    private const int FirstShareOfUsual = 10;
    private const int MostTimesUsual = 1000;

    public static RunPlan Settle(RunDesign design, Planner planner)
    {
        RunRequest request = design.Request;
        var jab = JabDesign.Settle(request, design.Source, design.Measures, planner);
        if (request.Precision is not null && !jab.IsSimulated)
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"{Mention.Precision} is the precision of a simulated JAB, so it needs "
                    + $"{Mention.Jab.Set("auto", "reuse", "coupled")}."
            );
        }

        double secondsEach = ReplicateSeconds(design, jab, planner.Costs);
        long usual = planner.Settle("usual replicates", Bootstrap.DefaultReplicates(secondsEach, planner.Costs));
        Effort effort = EffortFor(request, usual);
        return new RunPlan(jab, effort, effort.MostReplicates * secondsEach);
    }

    private static double ReplicateSeconds(RunDesign design, JabDesign jab, CostModel costs)
    {
        Resampler source = design.Source;
        int measuresWithCovariances = design.Measures.Count + (source.Components * source.Components);
        double plainPass = TallyPlan.Seconds(source, JabMethod.Off, 1, measuresWithCovariances, costs);

        // BCa learns from one pass which quantiles to ask of a second.
        int plainPasses = design.Intervals.Contains(IntervalMethod.Bca) ? 2 : 1;
        return jab.Seconds(source, design.Measures.Count, costs) + (plainPass * plainPasses);
    }

    private static Effort EffortFor(RunRequest request, long usual)
    {
        long cap = request.MaxReplicates ?? long.MaxValue;
        if (request.Precision is null)
        {
            long replicates = request.Replicates ?? Math.Min(usual, cap);
            return new Effort(replicates, null, replicates);
        }

        long usualFirst = Math.Max(Bootstrap.LeastDefaultReplicates, usual / FirstShareOfUsual);
        long first = request.Replicates ?? Math.Min(usualFirst, cap);
        return new Effort(first, request.Precision, request.MaxReplicates ?? Math.Max(first, MostTimesUsual * usual));
    }
}
