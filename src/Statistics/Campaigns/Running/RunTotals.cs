using System.Runtime.InteropServices;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>
/// The sum of some runs of one cell. Its size does not depend on their number, unless each run's values are kept too.
/// </summary>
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
                if (keepsValues)
                {
                    totals.Values.Add(new RunValue(0, number, "", null, reason));
                }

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

    public static RunTotals From(Tally tally) => Read(new TallyReader(tally));

    /// <summary>Reads what <see cref="WriteTo"/> wrote, field by field in the same order.</summary>
    public static RunTotals Read(TallyReader reader)
    {
        var totals = new RunTotals { Runs = reader.Count() };
        for (long left = reader.Count(); left > 0; left--)
        {
            string component = reader.Text();
            string subject = reader.Text();
            var role = (Role)reader.Count();
            totals.Quantities[new Quantity(component, subject, role)] = Moments.Read(reader.Values(Moments.Length));
        }

        ReadNotices(reader, totals.Failures);
        ReadNotices(reader, totals.Warnings);
        for (long left = reader.Count(); left > 0; left--)
        {
            long run = reader.Count();
            string quantity = reader.Text();
            double value = reader.Value();
            string failure = reader.Text();
            totals.Values.Add(new RunValue(0, run, quantity, Analysis.Finite(value), failure.Length > 0 ? failure : null));
        }

        return totals;
    }

    public Tally ToTally()
    {
        var writer = new TallyWriter();
        WriteTo(writer);
        return writer.ToTally();
    }

    public void WriteTo(TallyWriter writer)
    {
        writer.Count(Runs);
        writer.Count(Quantities.Count);
        foreach ((Quantity quantity, Moments moments) in Quantities)
        {
            writer.Text(quantity.Component);
            writer.Text(quantity.Subject);
            writer.Count((long)quantity.Role);
            writer.Values(moments.Write());
        }

        WriteNotices(writer, Failures);
        WriteNotices(writer, Warnings);
        writer.Count(Values.Count);
        foreach (RunValue value in Values)
        {
            writer.Count(value.Run);
            writer.Text(value.Quantity);
            writer.Value(value.Value ?? double.NaN);
            writer.Text(value.Failure ?? "");
        }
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

    private static void ReadNotices(TallyReader reader, NoticeCounts notices)
    {
        for (long left = reader.Count(); left > 0; left--)
        {
            string code = reader.Text();
            string message = reader.Text();
            long runs = reader.Count();
            long firstRun = reader.Count();
            notices.Add(new RunNotice(code, message, runs, firstRun));
        }
    }

    private static void WriteNotices(TallyWriter writer, NoticeCounts notices)
    {
        IReadOnlyList<RunNotice> all = notices.All;
        writer.Count(all.Count);
        foreach (RunNotice notice in all)
        {
            writer.Text(notice.Code);
            writer.Text(notice.Message);
            writer.Count(notice.Runs);
            writer.Count(notice.FirstRun);
        }
    }
}
