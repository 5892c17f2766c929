using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>
/// A bootstrap in memory that does not grow with the replicates. Quantiles are binned inside brackets, which pilots on 1/16,
/// 1/256, … of the replicates tighten. A pass whose brackets miss, or whose bins are too coarse, is redone on the same
/// replicates.
/// </summary>
internal sealed class TallyStep : Step
{
    private const int PilotRatio = 16;
    private const int SmallestPilot = 2048;

    // A smaller job has a pilot only where its windows may stray, and one that is at most this share of it can see their tails.
    private const int FewBlocks = 32;
    private const int SmallPilotRatio = 3;
    private const int LeastInTail = 32;
    private const int MostPasses = 1000;

    private readonly TallyPlan _plan;
    private readonly ReplicateSample _sample;
    private readonly Effort _effort;
    private readonly int _groups;
    private readonly double[] _scales;
    private readonly Func<Measure, Answer, RunningEstimate?> _describe;
    private Pass _pass;
    private int _passes;
    private Answer[]? _answers;
    private Answer[]? _latest;

    public TallyStep(TallyPlan plan, ReplicateSample sample, Effort effort, Func<Measure, Answer, RunningEstimate?> describe)
    {
        _plan = plan;
        _sample = sample;
        _effort = effort;
        _describe = describe;
        Replicates = effort.Replicates;
        _groups = (int)Math.Min(TallyPlan.MostGroups, Replicates);
        Measure[] quantiles = [.. plan.Measures.Where(measure => measure.Kind == MeasureKind.Quantile)];
        _scales = Array.ConvertAll(quantiles, quantile => ScaleOf(sample, quantile));

        long first = Replicates;
        while (quantiles.Length > 0 && first / PilotRatio >= SmallestPilot)
        {
            first /= PilotRatio;
        }

        if (first == Replicates && quantiles.Length > 0 && WindowsMayStray(plan))
        {
            first = SmallPilot(quantiles);
        }

        IEnumerable<Bracket> brackets = quantiles.SelectMany(
            (quantile, i) => Enumerable.Repeat(FirstBracket(sample, quantile, _scales[i]), plan.Deletions.CollectionCount)
        );
        _pass = Fresh(first, [.. brackets]);
    }

    private enum PassOutcome
    {
        /// <summary>A quantile lies outside its bracket, or the bins of a full pass are too coarse.</summary>
        MustRepeat,

        /// <summary>A pilot has located every quantile.</summary>
        PilotDone,

        /// <summary>A full pass has every answer.</summary>
        Answered,
    }

    /// <summary>The replicates aimed at; once finished, those behind the answers.</summary>
    public long Replicates { get; private set; }

    /// <summary>One for each of the plan's measures.</summary>
    public Answer[] Answers => _answers ?? throw new InvalidOperationException("The step is not finished.");

    /// <summary>How often all the replicates had to be drawn again since this object was made.</summary>
    public int RepeatedFullPasses { get; private set; }

    public override Round? Round => _answers is null ? _pass.Round : null;

    private bool IsPilot => _pass.To < Replicates;

    public override void Merge(long shard, Tally tally)
    {
        (int group, int slice, _, _) = _pass.Grid.Locate(shard);
        _pass.Totals.Merge(slice, group, tally);
    }

    public override void EndRound()
    {
        if (++_passes > MostPasses)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                "The replicates are spread too wildly to locate a quantile. "
                    + "Ask for a less extreme level, or a statistic with lighter tails."
            );
        }

        QuantileBins[] bins = _pass.Totals.AllQuantileBins();
        switch (OutcomeOf(bins))
        {
            case PassOutcome.MustRepeat:
                RepeatedFullPasses += IsPilot ? 0 : 1;
                _pass = Fresh(_pass.To, [.. bins.Select(MendedBracket)]);
                break;
            case PassOutcome.PilotDone:
                _pass = Fresh(ReplicatesAfterPilot(), Predicted(bins));
                break;
            case PassOutcome.Answered:
                FinishOrAddReplicates(bins);
                break;
        }
    }

    public override JobProgress Progress(long mergedShards)
    {
        _latest = _pass.Totals.IsCovered ? _pass.Totals.Answers() : _latest ?? [.. _plan.Measures.Select(_sample.Answer)];
        long done = _pass.From + (long)((double)(_pass.To - _pass.From) * mergedShards / _pass.Grid.Shards);
        string purpose = _plan.Method == JabMethod.Off ? "bootstrap" : "jab";
        return new JobProgress(
            IsPilot ? "pilot" : purpose,
            done,
            _pass.To,
            [.. _latest.Select((answer, i) => _describe(_plan.Measures[i], answer)).OfType<RunningEstimate>()]
        );
    }

    public override void Save(BinaryWriter writer, bool withTallies)
    {
        writer.Write(Replicates);
        writer.Write(_answers is not null);
        if (_answers is not null)
        {
            Array.ForEach(_answers, answer => answer.Write(writer));
            return;
        }

        writer.Write(_passes);
        writer.Write(_pass.From);
        writer.Write(_pass.To);
        writer.WriteDoubles([.. _pass.Totals.Brackets.SelectMany(bracket => new[] { bracket.Lower, bracket.Upper })]);
        if (withTallies)
        {
            _pass.Totals.Write(writer);
        }
    }

    public override void Load(BinaryReader reader, bool withTallies)
    {
        Replicates = reader.ReadInt64();
        _answers = reader.ReadBoolean() ? [.. _plan.Measures.Select(_ => Answer.Read(reader))] : null;
        if (_answers is not null)
        {
            return;
        }

        _passes = reader.ReadInt32();
        long from = reader.ReadInt64();
        long to = reader.ReadInt64();
        Bracket[] brackets = [.. reader.ReadDoubles().Chunk(2).Select(edges => new Bracket(edges[0], edges[1]))];
        _pass = new Pass(_plan, _groups, from, to, new GroupTotals(_plan, _groups, brackets));
        if (withTallies)
        {
            _pass.Totals.Read(reader);
        }
    }

    /// <summary>
    /// Whether a window's quantile may well lie outside the first bracket, which is around the whole collection's.
    /// </summary>
    private static bool WindowsMayStray(TallyPlan plan) =>
        plan.Planner.Costs.Rules >= PlanningRules.ResolvedJab
        && plan.Method != JabMethod.Off
        && (plan.KeepsAtoms || plan.Source.Layout.BlocksPerResample < FewBlocks);

    private static Bracket[] Predicted(QuantileBins[] bins) => Array.ConvertAll(bins, quantile => quantile.Predicted());

    /// <returns>All the replicates, if no pilot is worth its cost.</returns>
    private long SmallPilot(Measure[] quantiles)
    {
        double tail = quantiles.Min(quantile => Math.Min(quantile.Argument, 1 - quantile.Argument));
        double share = _plan.Method == JabMethod.Reuse ? _plan.Deletions.ReusedShare(_plan.Source.Layout) : 1;
        double needed = Math.Max(LeastInTail / (tail * share), (double)Replicates / PilotRatio);
        return needed * SmallPilotRatio <= Replicates ? (long)needed : Replicates;
    }

    private PassOutcome OutcomeOf(QuantileBins[] bins)
    {
        if (Array.Exists(bins, quantile => quantile.Misses))
        {
            return PassOutcome.MustRepeat;
        }

        if (IsPilot)
        {
            return PassOutcome.PilotDone;
        }

        return bins.Select(IsSharp).All(isSharp => isSharp) ? PassOutcome.Answered : PassOutcome.MustRepeat;
    }

    private double ScaleAt(int position) => _scales[position / _plan.Deletions.CollectionCount];

    private bool IsSharp(QuantileBins bins, int position) => bins.IsSharp(ScaleAt(position));

    private Bracket MendedBracket(QuantileBins bins, int position)
    {
        if (bins.Misses)
        {
            return bins.Widened(ScaleAt(position));
        }

        return IsPilot || IsSharp(bins, position) ? bins.Bracket : bins.Narrowed();
    }

    /// <summary>The next larger pilot, or all the replicates.</summary>
    private long ReplicatesAfterPilot()
    {
        long next = Replicates;
        while (next / PilotRatio > _pass.To)
        {
            next /= PilotRatio;
        }

        return next;
    }

    private void FinishOrAddReplicates(QuantileBins[] bins)
    {
        RefuseEmptyWindows();
        long done = _pass.To;
        _latest = _pass.Totals.Answers();
        Replicates = _effort.Next(Replicates, _latest.Select(answer => answer.Jab).OfType<JabVariance>());
        if (Replicates == done)
        {
            _answers = _latest;
        }
        else if (bins.Length > 0 && Replicates >= 4 * done)
        {
            // Tighter brackets mean starting over, which pays only when the replicates grow several times.
            _pass = Fresh(Replicates, Predicted(bins));
        }
        else
        {
            _pass = new Pass(_plan, _groups, done, Replicates, _pass.Totals);
        }
    }

    /// <summary>A positive length on the scale of the replicates, even when most of them are equal.</summary>
    private double ScaleOf(ReplicateSample sample, Measure quantile)
    {
        double[] sorted = sample.Sorted(quantile.Component, quantile.IsStudentized);
        double least = 1e3 * quantile.Tie(_plan.Source);
        double robust = sample.RobustSd(quantile.Component, quantile.IsStudentized);
        if (robust > least)
        {
            return robust;
        }

        double range = sorted.Length > 0 ? sorted[^1] - sorted[0] : 0;
        return range > least ? range : least / 1e-6;
    }

    private Bracket FirstBracket(ReplicateSample sample, Measure quantile, double scale)
    {
        double[] sorted = sample.Sorted(quantile.Component, quantile.IsStudentized) is { Length: > 0 } defined ? defined : [0];

        // The bracket must hold the first pilot's quantile too, which is no more precise than a small sample's.
        double level = quantile.Argument,
            size = Math.Min(sorted.Length, ReplicateSample.LeastKept),
            reach = 5 * (Math.Sqrt(level * (1 - level) * size) + 1) / size;

        // A window's quantile lies away from the whole collection's, by much more in a short series.
        double margin = quantile.Tie(_plan.Source) + (_plan.Method == JabMethod.Off ? 0 : 0.25 * scale);
        return new Bracket(
            ReplicateSample.Quantile(sorted, level - reach) - margin,
            ReplicateSample.Quantile(sorted, level + reach) + margin
        );
    }

    private void RefuseEmptyWindows()
    {
        if (_plan.Method == JabMethod.Reuse && _pass.Totals.EmptyWindows() is int empty and > 0)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"With {Mention.Jab.Set("reuse")}, {empty:N0} of {_plan.Deletions.WindowCount:N0} deleted windows kept "
                    + $"none of the {Replicates:N0} replicates. "
                    + $"Use {Mention.Jab.Set("coupled")}, which gives every window all of them."
            );
        }
    }

    private Pass Fresh(long replicates, Bracket[] brackets) =>
        new(_plan, _groups, 0, replicates, new GroupTotals(_plan, _groups, brackets));

    /// <summary>One round: a range of replicates, and the totals that it adds to.</summary>
    private sealed class Pass
    {
        public Pass(TallyPlan plan, int groups, long from, long to, GroupTotals totals)
        {
            From = from;
            To = to;
            Totals = totals;
            double secondsEach = TallyPlan.Seconds(
                plan.Source,
                plan.Method,
                plan.Slices[0].Count,
                plan.Measures.Count,
                plan.Planner.Costs
            );
            Grid = new ShardGrid(plan.Planner, plan.Slices.Length, secondsEach, plan.TallyBytes, groups, from, to);
            Round = Grid.Round(
                (slice, first, end, cancellation) => new TallyShard(plan, totals.Brackets, slice, first, end, cancellation)
            );
        }

        public long From { get; }

        public long To { get; }

        public GroupTotals Totals { get; }

        public ShardGrid Grid { get; }

        public Round Round { get; }
    }
}
