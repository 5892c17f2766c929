using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>The memory of one analysis beside its data, in the order of its workflow.</summary>
internal static class AnalysisMemory
{
    // A standardized column, a time axis and the residuals about a trend.
    private const double CheckingSeries = 3;

    // The block means, their first three moments on each subsample, and a power of them.
    private const double SubsamplingSeries = 6;

    // The times, their gaps and steps, and each row's season. Each known regressor is copied twice beside these.
    private const double SeasonSeries = 6;

    // A term of the expression graph with its place in the tapes.
    private const double BytesOfTerm = 300;

    /// <exception cref="JabInputException">The request is malformed.</exception>
    public static Footprint Of(AnalysisRequest request, int rows, int columns, StatisticRegistry? registry)
    {
        AnalysisSizes sizes = SizesOf(request, rows, columns, registry);
        return OfPlanning(sizes)
            .Then(
                request switch
                {
                    RunRequest run => OfRun(run, sizes),
                    VarianceRequest variance => OfVariance(variance, sizes),
                    BlockLengthRequest length => OfSelector(length.Method, length.Target, length.Replicates, sizes),
                    _ => throw new NotSupportedException($"A {request.GetType().Name} has no model of its memory."),
                }
            );
    }

    public static AnalysisSizes SizesOf(AnalysisRequest request, int rows, int columns, StatisticRegistry? registry)
    {
        Limits.RequireDefined($"{Mention.Scheme}", request.Scheme);
        ResamplingScheme scheme = SchemeCatalogue.Of(request.Scheme ?? Scheme.Moving);
        BlockLength? length = (request as RunRequest)?.BlockLength ?? (request as VarianceRequest)?.BlockLength;
        var shape = StatisticShape.Of(request, columns, registry);
        if (request.Period is not null)
        {
            shape = shape with
            {
                HeldSeries = shape.HeldSeries + shape.Columns,
                BindingSeries = Math.Max(shape.BindingSeries, SeasonSeries + (2 * shape.Columns)),
            };
        }

        return new AnalysisSizes(shape, scheme, rows, length?.Rows);
    }

    /// <summary>The bound statistic with its influence values.</summary>
    public static Footprint OfPlanning(AnalysisSizes sizes)
    {
        StatisticShape statistic = sizes.Statistic;

        // Influence values are found from a series of equal weights.
        double passing = Math.Max(Math.Max(statistic.BindingSeries, CheckingSeries), 1 + statistic.WorkingSeries);
        return new Footprint(
            Held: ((statistic.HeldSeries + statistic.Components) * sizes.Series) + (statistic.Terms * BytesOfTerm),
            Passing: passing * sizes.Series
        );
    }

    private static Footprint OfRun(RunRequest request, AnalysisSizes sizes)
    {
        RunOptions.Check(request);
        if (sizes.Statistic.IsPath)
        {
            return OfPaths(request, sizes);
        }

        bool mayStudentize = sizes.Scheme.CanStudentize && sizes.Statistic.MayStudentize;
        IntervalMethod[] intervals = request.Intervals is { Count: > 0 } asked
            ? [.. asked.Distinct()]
            : [mayStudentize ? IntervalMethod.Studentized : IntervalMethod.Percentile];
        Target[] ofIntervals =
        [
            .. intervals
                .SelectMany(method => RunDesign.EndsOf(request).Select(end => RunDesign.QuantileOf(method, end)))
                .OfType<Target>(),
        ];
        Target[] targets = request.Targets is { Count: > 0 } named
            ? [.. named.Select(Target.Parse)]
            : [.. ofIntervals.Distinct(), Target.Variance];
        Target[] questions = [.. targets.Union(ofIntervals)];
        bool isStudentized = mayStudentize && Array.Exists(questions, target => target.IsStudentized);

        // Until NPPI has chosen, a provisional source stands in; then each cursor makes its own.
        BlockLengthSelector? selector = request.BlockLength?.Selector;
        Footprint source = BootstrapMemory.OfSource(sizes, isStudentized);
        source = selector == BlockLengthSelector.Nppi ? ForEachCursor(source) : source;

        var jab = new JabMemory(sizes, request, targets, isStudentized);
        bool fitsSample = request is { Replicates: <= ReplicateSample.MostKept, Precision: null };
        int quantiles = questions.Count(target => target.Kind == MeasureKind.Quantile);
        Footprint tally = fitsSample ? default : BootstrapMemory.OfTally(sizes, quantiles);

        // BCa keeps the influence values at the centre.
        double adjusting = intervals.Contains(IntervalMethod.Bca) ? sizes.Statistic.Components * sizes.Series : 0;
        Footprint replicates = BootstrapMemory.OfSample(sizes, request.Replicates).Then(jab.Footprint).Then(tally);
        return OfSelector(selector, request.Targets is [string first, ..] ? first : null, null, sizes)
            .Then(source.Beside(replicates))
            .Then(new Footprint(Held: Footprint.Cursors * adjusting))
            .Then(request.Calibrate == false ? default : OfCalibration(sizes, request.Replicates))
            .Then(jab.OfWriting);
    }

    private static Footprint OfPaths(RunRequest request, AnalysisSizes sizes)
    {
        // The block length is chosen for the mean and the sd of the returns.
        const double ChoosingSeries = 9;
        const int QuantilesOfRange = 3;
        Footprint replicates = BootstrapMemory
            .OfSample(sizes, request.Replicates)
            .Then(BootstrapMemory.OfTally(sizes, QuantilesOfRange + (request.Targets?.Count ?? 0)));
        Footprint source = BootstrapMemory.OfPaths(sizes, request.Horizon ?? sizes.Rows);
        return new Footprint(Passing: ChoosingSeries * sizes.Series).Then(source.Beside(replicates));
    }

    private static Footprint OfVariance(VarianceRequest request, AnalysisSizes sizes)
    {
        // The jackknife weighs every row, and its stretch or a lag window may be as long as they are.
        var stretches = new Footprint(
            Held: sizes.Length is int length ? Footprint.Cursors * 4.0 * sizeof(double) * Math.Clamp(length, 1, sizes.Rows) : 0,
            EachThread: sizes.Statistic.Features > 0 ? 0 : (1 + sizes.Statistic.WorkingSeries) * sizes.Series
        );
        Footprint need = OfSelector(request.BlockLength?.Selector, null, null, sizes).Then(stretches);
        if (!request.Method.Resamples() && request.Method != VarianceMethod.All)
        {
            return need;
        }

        const int Quartiles = 2;
        Footprint source = ForEachCursor(BootstrapMemory.OfSource(sizes, isStudentized: false));
        Footprint replicates = BootstrapMemory.OfSample(sizes, request.Replicates);
        if (request.Replicates is not <= ReplicateSample.MostKept)
        {
            replicates = replicates.Then(BootstrapMemory.OfTally(sizes, Quartiles));
        }

        // The default truncation comes from a small bootstrap with a source of its own.
        if (request is { Method: VarianceMethod.Truncated or VarianceMethod.All, Truncate: null })
        {
            source = source.Then(source);
            replicates = replicates.Then(BootstrapMemory.OfSample(sizes, TruncatedEstimator.ScaleReplicates));
        }

        return need.Then(source.Beside(replicates));
    }

    private static Footprint OfSelector(BlockLengthSelector? selector, string? aim, long? replicates, AnalysisSizes sizes)
    {
        Limits.RequireDefined("The block length's selector", selector);
        Target target = aim is null ? Target.Variance : Target.Parse(aim);
        int axes = target.Kind == MeasureKind.Mean ? sizes.Statistic.Features + 2 : 0;
        return (selector ?? BlockLengthSelector.PolitisWhite) switch
        {
            BlockLengthSelector.PolitisWhite => default,
            BlockLengthSelector.Hhj => new Footprint(Passing: (SubsamplingSeries + axes) * sizes.Series),
            BlockLengthSelector.Nppi => OfNppi(target, replicates, sizes),
        };
    }

    /// <summary>A JAB at a pilot length, and a plain bootstrap at twice that length.</summary>
    private static Footprint OfNppi(Target target, long? replicates, AnalysisSizes sizes)
    {
        AnalysisSizes pilot = sizes with { Length = Nppi.PilotLength(Math.Max(1, sizes.Rows - sizes.Statistic.Lag), target) };
        Footprint source = BootstrapMemory.OfSource(pilot, target.IsStudentized);
        Footprint plain = BootstrapMemory.OfSample(pilot, replicates).Then(BootstrapMemory.OfTally(pilot, quantiles: 1));
        var jab = new JabMemory(pilot, new RunRequest { Replicates = replicates }, [target], target.IsStudentized);
        return source.Then(source).Beside(plain.Then(plain).Then(jab.Footprint));
    }

    private static Footprint OfCalibration(AnalysisSizes sizes, long? replicates)
    {
        StatisticShape statistic = sizes.Statistic;
        int features = Math.Max(1, statistic.Features);
        double affordable = CalibrationEffort.MostModelledRows(statistic.Columns, features, CostModel.Current);

        // Past that a quantile's rows are thinned, and any other statistic is modelled by batch means.
        bool mayBeQuantile = statistic is { SortedColumns: 1, WorkingSeries: 0 };
        bool modelsRows = mayBeQuantile || (statistic.Features > 0 && sizes.Rows - statistic.Lag <= affordable);
        double values = modelsRows ? Math.Min(sizes.Rows, affordable + statistic.Lag) * statistic.Columns : 0;
        double modelled = sizeof(double) * Math.Max(values, Math.Min(sizes.Rows, Dependence.MostFittedRows));

        // Each series gives every component an estimate and an error.
        double secondsEach = Simulation.Seconds(Math.Min(sizes.Rows, Dependence.MostFittedRows), 1, 1, CostModel.Current);
        int series = CalibrationEffort.Series(secondsEach, replicates ?? long.MaxValue, CostModel.Current);
        double estimates = 2.0 * sizeof(double) * series * statistic.Components;

        // A quantile's curve is its sorted rows. Every lane simulates the rows and a burn-in of up to three times as many.
        const int FittingCopies = 8;
        const int StepsOfRow = 4;
        double curve = mayBeQuantile ? sizes.Series : 0;
        return new Footprint(
            Held: (Footprint.CopiesOfFinishedStep * estimates) + (Footprint.Cursors * (curve + modelled)),
            Passing: FittingCopies * modelled,
            EachThread: (StepsOfRow * Lanes.Count * modelled) + (2 * estimates)
        );
    }

    private static Footprint ForEachCursor(Footprint part) => part with { Held = Footprint.Cursors * part.Held };
}
