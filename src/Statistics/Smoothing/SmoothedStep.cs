using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>
/// The JAB of a smooth statistic from coupled replicates, with most of their noise taken away. A soft step stands in for
/// "T* ≤ x", so a small change to a replicate makes a small change to the count; and the same count of the statistic's linear
/// part, whose mean is known exactly, is taken off. Steps that prove too wide are narrowed, and the replicates begin again.
/// </summary>
internal sealed class SmoothedStep : Step
{
    /// <summary>With fewer, the law is too lumpy to smooth.</summary>
    public const int LeastDraws = 10;

    /// <summary>Each group needs a few.</summary>
    public const int LeastReplicates = 100;

    private const double Narrowing = 0.7;
    private const int MostNarrowings = 3;

    // Shares of a JAB variance: the bias past which a step is narrowed, and the error past which the method declines.
    private const double WantedBias = 0.04;
    private const double MostHiddenError = 0.1;

    // A first look, at most this long, settles the widths before most of the work is done.
    private const long MostFirstReplicates = 16_384;

    private readonly SmoothedPlan _plan;
    private readonly Bootstrap _bootstrap;
    private readonly Effort _effort;
    private readonly Func<Measure, Answer, RunningEstimate?> _describe;
    private readonly Measure[] _distributions;
    private readonly Probe[] _widest;
    private long[] _narrowings;
    private SmoothedTotals _totals;
    private (long From, long To, ShardGrid Grid, Round Round) _pass;
    private (long Replicates, JabVariance?[] Jabs) _shown;
    private JabVariance[]? _jabs;

    /// <param name="plan">What is measured.</param>
    /// <param name="bootstrap">One that has answered the plan's measures.</param>
    /// <param name="effort">How many coupled replicates to draw.</param>
    /// <param name="describe">Words an answer for progress.</param>
    public SmoothedStep(SmoothedPlan plan, Bootstrap bootstrap, Effort effort, Func<Measure, Answer, RunningEstimate?> describe)
    {
        _plan = plan;
        _bootstrap = bootstrap;
        _effort = effort;
        _describe = describe;
        _distributions = [.. plan.Measures.Where(measure => measure.IsDistribution)];
        _widest = [.. _distributions.Select(measure => Probe.For(measure, bootstrap, plan)).OfType<Probe>()];
        _narrowings = new long[_widest.Length];
        _totals = FreshTotals();
        _shown = (0, new JabVariance?[plan.Measures.Count]);
        bool hasSpread = plan.Linear.Length == plan.Source.Components && _widest.Length == _distributions.Length;
        WhyDeclined = hasSpread ? null : "the replicates or their linear part hardly vary";
        Plan(0, effort.Replicates >= 4 * MostFirstReplicates ? MostFirstReplicates : effort.Replicates);
    }

    /// <summary>Once finished, the replicates behind the figures.</summary>
    public long Replicates => _pass.To;

    /// <summary>Once finished: null if there are figures. It may be set from the start.</summary>
    public string? WhyDeclined { get; private set; }

    /// <summary>One for each of the plan's measures.</summary>
    public JabVariance[] Jabs => _jabs ?? throw new InvalidOperationException("The step has no figures.");

    public override Round? Round => _jabs is null && WhyDeclined is null ? _pass.Round : null;

    public override void Merge(long shard, Tally tally)
    {
        (int group, int slice, _, _) = _pass.Grid.Locate(shard);
        _totals.Merge(slice, group, tally);
    }

    public override void EndRound()
    {
        if (!_totals.AreAllDefined)
        {
            WhyDeclined = "the statistic is undefined on some replicates";
            return;
        }

        SmoothedFigure[] figures = Figures();
        WhyDeclined = WhyNotTrusted(figures);
        if (WhyDeclined is not null)
        {
            return;
        }

        // Beginning again is cheap after a first look, and a precision may need it. Otherwise the bias stays in the error.
        bool mayBeginAgain = _pass.From == 0 || _effort.Precision is not null;
        if (mayBeginAgain && Narrow(figures))
        {
            _totals = FreshTotals();
            Plan(0, _pass.To);
            return;
        }

        JabVariance[] reported = Array.ConvertAll(figures, figure => figure.Reported);
        long wanted = _pass.To < _effort.Replicates ? _effort.Replicates : _effort.Next(_pass.To, figures.Select(LimitedByNoise));
        if (wanted > _pass.To)
        {
            Plan(_pass.To, wanted);
        }
        else
        {
            _jabs = reported;
        }
    }

    public override JobProgress Progress(long mergedShards)
    {
        long done = _pass.From + (long)((double)(_pass.To - _pass.From) * mergedShards / _pass.Grid.Shards);

        // The figures take tens of milliseconds, so they are refreshed only as the replicates grow by a share.
        if (_totals.IsCovered && done > 1.1 * _shown.Replicates)
        {
            _shown = (done, Array.ConvertAll(Figures(), figure => figure.Reported));
        }

        IEnumerable<RunningEstimate?> estimates = _plan.Measures.Select(
            (measure, i) => _describe(measure, _bootstrap[measure] with { Jab = _shown.Jabs[i] })
        );
        return new JobProgress("jab", done, Math.Max(_pass.To, _effort.Replicates), [.. estimates.OfType<RunningEstimate>()]);
    }

    public override void Save(BinaryWriter writer, bool withTallies)
    {
        new Tally([_pass.From, _pass.To, .. _narrowings], []) { Texts = WhyDeclined is null ? [] : [WhyDeclined] }.Write(writer);
        writer.Write(_jabs is not null);
        Array.ForEach(_jabs ?? [], jab => jab.Write(writer));
        if (withTallies && Round is not null)
        {
            _totals.Write(writer);
        }
    }

    public override void Load(BinaryReader reader, bool withTallies)
    {
        var state = Tally.Read(reader);
        _narrowings = state.Counts[2..];
        WhyDeclined = state.Texts.FirstOrDefault();
        _jabs = reader.ReadBoolean() ? [.. _plan.Measures.Select(_ => JabVariance.Read(reader))] : null;
        _totals = FreshTotals();
        Plan(state.Counts[0], state.Counts[1]);
        if (withTallies && Round is not null)
        {
            _totals.Read(reader);
        }
    }

    /// <summary>More replicates mend only the noise, so once that is the lesser part of an error they are no use.</summary>
    private static JabVariance LimitedByNoise(SmoothedFigure figure) =>
        figure.Reported.Error > 2 * figure.Simulated.Error ? figure.Simulated : figure.Reported;

    private SmoothedTotals FreshTotals()
    {
        List<Probe> probes = [];
        foreach ((Probe widest, long narrowings) in _widest.Zip(_narrowings))
        {
            Probe probe = widest;
            for (int time = 0; time < narrowings; time++)
            {
                probe = probe with { Reach = Narrowing * probe.Reach };
            }

            probes.Add(probe);
        }

        return new SmoothedTotals(_plan, TallyPlan.MostGroups, [.. probes]);
    }

    private void Plan(long from, long to)
    {
        Probe[] probes = _totals.Probes;
        int collections = _plan.Slices[0].Count;
        double secondsEach = SmoothedPlan.Seconds(_plan.Source, collections, _plan.Measures.Count, _plan.Planner.Costs);
        long tallyBytes = (long)sizeof(double) * collections * _plan.FirstFieldOfProbe(probes.Length);
        var grid = new ShardGrid(_plan.Planner, _plan.Slices.Length, secondsEach, tallyBytes, TallyPlan.MostGroups, from, to);
        _pass = (
            from,
            to,
            grid,
            grid.Round((slice, first, end, cancellation) => new SmoothedShard(_plan, probes, slice, first, end, cancellation))
        );
    }

    /// <summary>In the order of the plan's measures.</summary>
    private SmoothedFigure[] Figures() =>
        [
            .. _plan.Measures.Select(measure =>
                measure.IsDistribution ? OfProbes(ProbeOf(measure)) : new SmoothedFigure(_totals.OfMoment(measure))
            ),
        ];

    private int ProbeOf(Measure measure) => Array.IndexOf(_distributions, measure);

    private SmoothedFigure OfProbes(int number) =>
        SmoothedFigure.OfProbes(
            _totals.OfProbe(number, width: 0),
            _totals.OfProbe(number, width: 1),
            _widest[number],
            _plan.Linear[_widest[number].Measure.Component]
        );

    private string? WhyNotTrusted(SmoothedFigure[] figures)
    {
        double share = Math.Min(MostHiddenError, _effort.Precision ?? 1);
        foreach ((Measure measure, SmoothedFigure figure) in _plan.Measures.Zip(figures).Where(pair => pair.First.IsDistribution))
        {
            if (figure.IsGrainy(share))
            {
                return Lattice.WhyNotSmooth;
            }

            bool staysBiased = _narrowings[ProbeOf(measure)] == MostNarrowings && figure.IsBiased(share);
            if (staysBiased || !double.IsFinite(figure.Simulated.Error))
            {
                return "the replicates are too few or too uneven near that answer, "
                    + "as far out in a tail or where one stretch dwarfs the rest";
            }
        }

        return null;
    }

    /// <returns>Whether any step was too wide.</returns>
    private bool Narrow(SmoothedFigure[] figures)
    {
        double share = Math.Min(WantedBias, _effort.Precision / 2 ?? 1);
        bool hasNarrowed = false;
        foreach ((Measure measure, SmoothedFigure figure) in _plan.Measures.Zip(figures).Where(pair => pair.First.IsDistribution))
        {
            if (figure.IsBiased(share) && _narrowings[ProbeOf(measure)] < MostNarrowings)
            {
                _narrowings[ProbeOf(measure)]++;
                hasNarrowed = true;
            }
        }

        return hasNarrowed;
    }
}
