namespace JabCluster.Statistics;

/// <summary>
/// What a run asks of the bootstrap at one block length. No cost enters it; those choices are <see cref="RunPlan"/>'s.
/// </summary>
internal sealed class RunDesign
{
    public RunDesign(RunRequest request, Analysis analysis, int blockLength)
    {
        Request = request;
        Intervals = ChooseIntervals(request, analysis);
        Tail = TailOf(request);
        Ends = EndsOf(request);
        Targets = ChooseTargets();
        RefuseUndefined(analysis);

        bool isStudentized = Intervals.Contains(IntervalMethod.Studentized) || Targets.Any(target => target.IsStudentized);
        Source = analysis.Resampler(blockLength, isStudentized ? request.Guard : null);
        Measures = MeasuresOfTargets();
        Notes = [.. NotesOn(request, analysis)];
    }

    public RunRequest Request { get; }

    public Resampler Source { get; }

    public IReadOnlyList<IntervalMethod> Intervals { get; }

    /// <summary>The probability left out beyond an end.</summary>
    public double Tail { get; }

    /// <summary>The probability below each end that is wanted, the lower end first.</summary>
    public IReadOnlyList<double> Ends { get; }

    public IReadOnlyList<Target> Targets { get; }

    /// <summary>Every target of every component.</summary>
    public IReadOnlyList<Measure> Measures { get; }

    public IReadOnlyList<Warning> Notes { get; }

    public static double TailOf(RunRequest request) =>
        request.Side == Side.TwoSided ? (1 - request.Level) / 2 : 1 - request.Level;

    public static double[] EndsOf(RunRequest request) =>
        request.Side switch
        {
            Side.Lower => [TailOf(request)],
            Side.Upper => [1 - TailOf(request)],
            Side.TwoSided => [TailOf(request), 1 - TailOf(request)],
        };

    /// <summary>The quantile that an interval's end rests on; for BCa, before its adjustment.</summary>
    public static Target? QuantileOf(IntervalMethod method, double end) =>
        method switch
        {
            IntervalMethod.Studentized => Target.Quantile(1 - end, isStudentized: true),
            IntervalMethod.Basic => Target.Quantile(1 - end, isStudentized: false),
            IntervalMethod.Normal => null,
            IntervalMethod.Percentile or IntervalMethod.Bca => Target.Quantile(end, isStudentized: false),
        };

    public IEnumerable<Target> QuantilesOf(IntervalMethod method) =>
        Ends.Select(end => QuantileOf(method, end)).OfType<Target>().OrderBy(target => target.Argument);

    private static IntervalMethod[] ChooseIntervals(RunRequest request, Analysis analysis)
    {
        if (request.Intervals is { Count: > 0 } asked)
        {
            return [.. asked.Distinct()];
        }

        return [analysis.WhyNotStudentized is null ? IntervalMethod.Studentized : IntervalMethod.Percentile];
    }

    private static IEnumerable<Warning> NotesOn(RunRequest request, Analysis analysis)
    {
        if (request.Intervals is not { Count: > 0 } && analysis.WhyNotStudentized is string whyNot)
        {
            yield return WarningKind.NotStudentized.Saying($"The interval is a percentile interval, since {whyNot}.");
        }

        if (request.Window == LagWindow.Bartlett)
        {
            yield return WarningKind.BartlettWindow.Saying(
                "Bartlett's window costs the studentized and BCa intervals their second-order accuracy. Parzen's keeps it."
            );
        }
    }

    private Target[] ChooseTargets()
    {
        if (Request.Targets is { Count: > 0 } asked)
        {
            return [.. asked.Select(Target.Parse)];
        }

        return [.. Intervals.SelectMany(QuantilesOf).Distinct(), Target.Variance];
    }

    private Measure[] MeasuresOfTargets()
    {
        IEnumerable<int> components = Enumerable.Range(0, Source.Components);
        return [.. components.SelectMany(component => Targets.Select(target => target.On(component, Source))).Distinct()];
    }

    private void RefuseUndefined(Analysis analysis)
    {
        if (analysis.WhyNotStudentized is not string whyNot)
        {
            return;
        }

        bool allowsBca = analysis.Scheme.CanStudentize && analysis.WhyNoInfluenceValues is null;
        foreach (IntervalMethod interval in Intervals)
        {
            if (interval == IntervalMethod.Studentized || (interval == IntervalMethod.Bca && !allowsBca))
            {
                throw new JabInputException(
                    InputFault.NotDefined,
                    $"A {OptionNames.Of(interval)} interval is not defined here: {whyNot}. "
                        + $"Use {Mention.Interval.Set("percentile", "basic", "normal")}."
                );
            }
        }

        if (Targets.FirstOrDefault(target => target.IsStudentized) is Target studentized)
        {
            throw new JabInputException(
                InputFault.NotDefined,
                Mention.Target,
                $"The target {studentized.Name} is of the studentized replicate, which is not defined here: {whyNot}. "
                    + $"Use root-{studentized.Name}."
            );
        }
    }
}
