using System.Runtime.InteropServices;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>The sum of some runs of one cell. Its size does not depend on their number, unless each run's values are kept too.</summary>
internal sealed class RunTotals
{
    public long Runs { get; private set; }

    public OrderedDictionary<Quantity, Moments> Quantities { get; } = [];

    public NoticeCounts Failures { get; } = new();

    public NoticeCounts Warnings { get; } = new();

    /// <summary>One shard's values run by run, on request; they are never merged. Their cell is not set.</summary>
    public List<RunValue> Values { get; } = [];

    /// <summary>Does the runs from <paramref name="first"/> to <paramref name="last"/>.</summary>
    public static RunTotals Of(
        Func<long, ShardContext, RunOutcome> run,
        long first,
        long last,
        bool keepsValues,
        ShardContext context
    )
    {
        var totals = new RunTotals { Runs = last - first + 1 };
        OrderedDictionary<Quantity, List<Observation>> seen = [];
        for (long number = first; number <= last; number++)
        {
            context.Cancellation.ThrowIfCancellationRequested();
            RunOutcome outcome;
            try
            {
                outcome = run(number, context);
            }
            catch (JabInputException problem)
            {
                string reason = problem.Wording.In(Terms.Campaign);
                totals.Failures.Add(new RunNotice(NoticeCounts.Failed, reason, 1, number));
                totals.Values.AddRange(keepsValues ? [new RunValue(0, number, "", null, reason)] : []);
                continue;
            }

            foreach (Warning warning in outcome.Warnings.DistinctBy(warning => warning.Code))
            {
                totals.Warnings.Add(new RunNotice(warning.Code, warning.Message, 1, number));
            }

            foreach (Observation observation in outcome.Observations)
            {
                if (!seen.TryGetValue(observation.Quantity, out List<Observation>? defined))
                {
                    seen[observation.Quantity] = defined = [];
                }

                if (double.IsFinite(observation.Value + observation.Parent))
                {
                    defined.Add(observation);
                }

                if (keepsValues)
                {
                    totals.Values.Add(
                        new RunValue(0, number, observation.Quantity.FullName, Analysis.Finite(observation.Value), null)
                    );
                }
            }
        }

        foreach ((Quantity quantity, List<Observation> defined) in seen)
        {
            totals.Quantities[quantity] = Moments.Of(CollectionsMarshal.AsSpan(defined));
        }

        return totals;
    }

    public static RunTotals From(Tally tally)
    {
        (Queue<long> counts, Queue<double> values, Queue<string> texts) = (
            new(tally.Counts),
            new(tally.Values),
            new(tally.Texts)
        );
        var totals = new RunTotals { Runs = counts.Dequeue() };
        Repeat(() =>
            totals.Quantities[new Quantity(texts.Dequeue(), texts.Dequeue(), (Role)counts.Dequeue())] = Moments.Read([
                .. Enumerable.Range(0, Moments.Length).Select(_ => values.Dequeue()),
            ])
        );
        foreach (NoticeCounts notices in (NoticeCounts[])[totals.Failures, totals.Warnings])
        {
            Repeat(() => notices.Add(new RunNotice(texts.Dequeue(), texts.Dequeue(), counts.Dequeue(), counts.Dequeue())));
        }

        Repeat(() =>
            totals.Values.Add(
                new RunValue(
                    0,
                    counts.Dequeue(),
                    texts.Dequeue(),
                    Analysis.Finite(values.Dequeue()),
                    texts.Dequeue() is { Length: > 0 } reason ? reason : null
                )
            )
        );
        return totals;

        void Repeat(Action read)
        {
            for (long left = counts.Dequeue(); left > 0; left--)
            {
                read();
            }
        }
    }

    public Tally ToTally()
    {
        (List<long> counts, List<double> values, List<string> texts) = ([Runs, Quantities.Count], [], []);
        foreach ((Quantity quantity, Moments moments) in Quantities)
        {
            texts.AddRange(quantity.Component, quantity.Subject);
            counts.Add((long)quantity.Role);
            values.AddRange(moments.Write());
        }

        foreach (IReadOnlyList<RunNotice> notices in (IReadOnlyList<RunNotice>[])[Failures.All, Warnings.All])
        {
            counts.AddRange([notices.Count, .. notices.SelectMany(notice => new[] { notice.Runs, notice.FirstRun })]);
            texts.AddRange(notices.SelectMany(notice => new[] { notice.Code, notice.Message }));
        }

        counts.AddRange([Values.Count, .. Values.Select(value => value.Run)]);
        values.AddRange(Values.Select(value => value.Value ?? double.NaN));
        texts.AddRange(Values.SelectMany(value => new[] { value.Quantity, value.Failure ?? "" }));
        return new Tally([.. counts], [.. values]) { Texts = [.. texts] };
    }

    /// <summary>Takes in later runs, which are used up.</summary>
    public void Merge(RunTotals later)
    {
        Runs += later.Runs;
        foreach ((Quantity quantity, Moments moments) in later.Quantities)
        {
            if (!Quantities.TryAdd(quantity, moments))
            {
                Quantities[quantity].Merge(moments);
            }
        }

        foreach (RunNotice failure in later.Failures.All)
        {
            Failures.Add(failure);
        }

        foreach (RunNotice warning in later.Warnings.All)
        {
            Warnings.Add(warning);
        }
    }
}
