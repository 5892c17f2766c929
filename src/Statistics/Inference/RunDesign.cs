namespace JabCluster.Statistics;

/// <summary>A run request checked against its data and block length, with every default settled.</summary>
internal sealed class RunDesign
{
    public RunDesign(RunRequest request, Analysis analysis, int blockLength)
    {
        string? whyNot = analysis.WhyNotStudentized;
        Intervals = request.Intervals is { Count: > 0 } asked
            ? [.. asked.Distinct()]
            : [whyNot is null ? IntervalMethod.Studentized : IntervalMethod.Percentile];
        Tail = request.Side == Side.TwoSided ? (1 - request.Level) / 2 : 1 - request.Level;
        Ends = request.Side switch
        {
            Side.Lower => [Tail],
            Side.Upper => [1 - Tail],
            _ => [Tail, 1 - Tail],
        };
        Targets = request.Targets is { Count: > 0 } texts
            ? [.. texts.Select(Target.Parse)]
            : [.. Intervals.SelectMany(QuantilesOf).Distinct(), Target.Variance];
        RefuseUndefined(analysis, whyNot);
        bool isStudentized = Intervals.Contains(IntervalMethod.Studentized) || Targets.Any(target => target.IsStudentized);
        Source = Resampler.For(
            analysis.Statistic,
            analysis.Layout(blockLength),
            request.Seed,
            isStudentized ? request.Guard : null
        );
        Measures =
        [
            .. Enumerable
                .Range(0, Source.Components)
                .SelectMany(component => Targets.Select(target => target.On(component, Source)))
                .Distinct(),
        ];
        Jab = JabDesign.Of(request, Source, Measures);
        if (request.Precision is not null && !Jab.IsSimulated)
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"{Mention.Precision} is the precision of a simulated JAB, so it needs {Mention.Jab.Set("auto", "reuse", "coupled")}."
            );
        }

        double plainSeconds = TallyPlan.Seconds(
            Source,
            JabMethod.Off,
            1,
            Measures.Count + (Source.Components * Source.Components)
        );
        double secondsEach =
            Jab.Seconds(Source, Measures.Count) + (plainSeconds * (Intervals.Contains(IntervalMethod.Bca) ? 2 : 1));
        long usual = Bootstrap.DefaultReplicates(secondsEach);
        long first = request.Replicates
            ?? Math.Min(request.Precision is null ? usual : Math.Max(10_000, usual / 10), request.MaxReplicates ?? long.MaxValue);
        Effort = new Effort(
            first,
            request.Precision,
            request.Precision is null ? first : request.MaxReplicates ?? Math.Max(first, 1000 * usual)
        );
        Seconds = Effort.MostReplicates * secondsEach;
        Notes =
        [
            .. whyNot is not null && request.Intervals is not { Count: > 0 }
                ? [WarningKind.NotStudentized.Saying($"The interval is a percentile interval, since {whyNot}.")]
                : Array.Empty<Warning>(),
            .. request.Window == LagWindow.Bartlett
                ?
                [
                    WarningKind.BartlettWindow.Saying(
                        "Bartlett's window costs the studentized and BCa intervals their second-order accuracy. Parzen's keeps it."
                    ),
                ]
                : Array.Empty<Warning>(),
        ];
    }

    public Resampler Source { get; }

    public IReadOnlyList<IntervalMethod> Intervals { get; }

    /// <summary>The probability left out beyond an end.</summary>
    public double Tail { get; }

    /// <summary>The probability below each end that is wanted, the lower end first.</summary>
    public IReadOnlyList<double> Ends { get; }

    public IReadOnlyList<Target> Targets { get; }

    /// <summary>Every target of every component.</summary>
    public IReadOnlyList<Measure> Measures { get; }

    public JabDesign Jab { get; }

    public Effort Effort { get; }

    public double Seconds { get; }

    public IReadOnlyList<Warning> Notes { get; }

    /// <summary>The checks that need neither the data nor the block length.</summary>
    public static void Check(RunRequest request)
    {
        if (request.Level is not (>= 1e-6 and <= 1 - 1e-6))
        {
            throw new JabInputException(
                InputFault.OutOfRange,
                $"{Mention.Level} must be between 0 and 1, not {request.Level}.{(request.Level is > 1 and < 100 ? $" Did you mean {Math.Round(request.Level / 100, 10)}?" : "")}"
            );
        }

        if (request.Precision is not (null or (> 0 and < 1)))
        {
            throw new JabInputException(
                InputFault.OutOfRange,
                $"{Mention.Precision} is a relative error between 0 and 1, such as 0.1, not {request.Precision}."
            );
        }

        if (request.DeleteConstant is not (null or (> 0 and <= 100)) || request is { Delete: not null, DeleteConstant: not null })
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"{Mention.DeleteConstant} must be above 0 and at most 100, and cannot go with {Mention.Delete}."
            );
        }

        if (request is { Precision: null, MaxReplicates: not null })
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"{Mention.MaxReplicates} limits {Mention.Precision}, which is not set. For a fixed number use {Mention.Replicates}."
            );
        }

        Limits.RequireRange(
            $"{Mention.Replicates}",
            request.Precision is null ? null : request.Replicates,
            100,
            Limits.Replicates,
            $" with {Mention.Precision}"
        );
        Limits.RequireRange($"{Mention.MaxReplicates}", request.MaxReplicates, request.Replicates ?? 100, Limits.Replicates);
        Limits.RequireRange("The number of targets", request.Targets?.Count, 0, Limits.Targets);
        Limits.RequireDefined<Guard>($"{Mention.Guard}", request.Guard);
        Limits.RequireDefined<Side>($"{Mention.Side}", request.Side);
        Limits.RequireDefined($"{Mention.Window}", request.Window);
        Limits.RequireDefined($"{Mention.Jab}", request.Jab);
        foreach (IntervalMethod interval in request.Intervals ?? [])
        {
            Limits.RequireDefined<IntervalMethod>($"{Mention.Interval}", interval);
        }
    }

    /// <summary>The quantile that an interval's end rests on; for BCa, before its adjustment.</summary>
    public static Target? QuantileOf(IntervalMethod method, double end) =>
        method switch
        {
            IntervalMethod.Studentized => Target.Quantile(1 - end, isStudentized: true),
            IntervalMethod.Basic => Target.Quantile(1 - end, isStudentized: false),
            IntervalMethod.Normal => null,
            _ => Target.Quantile(end, isStudentized: false),
        };

    public IEnumerable<Target> QuantilesOf(IntervalMethod method) =>
        Ends.Select(end => QuantileOf(method, end)).OfType<Target>().OrderBy(target => target.Argument);

    private void RefuseUndefined(Analysis analysis, string? whyNot)
    {
        if (whyNot is null)
        {
            return;
        }

        bool allowsBca = analysis.Statistic.InfluenceKind == InfluenceKind.Numerical && analysis.Layout(1).HasPlainBlocks;
        foreach (
            IntervalMethod interval in Intervals.Where(interval =>
                interval == IntervalMethod.Studentized || (interval == IntervalMethod.Bca && !allowsBca)
            )
        )
        {
            throw new JabInputException(
                InputFault.NotDefined,
                $"A {OptionNames.Of(interval)} interval is not defined here: {whyNot}. Use {Mention.Interval.Set("percentile", "basic", "normal")}."
            );
        }

        if (Targets.FirstOrDefault(target => target.IsStudentized) is Target studentized)
        {
            throw new JabInputException(
                InputFault.NotDefined,
                Mention.Target,
                $"The target {studentized.Name} is of the studentized replicate, which is not defined here: {whyNot}. Use root-{studentized.Name}."
            );
        }
    }
}
