using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>One resampler's bootstrap as steps of a workflow. Every question is put to the same replicates.</summary>
internal sealed class Bootstrap(Resampler source, Planner planner, Func<Measure, Answer, RunningEstimate?>? describe = null)
{
    /// <summary>The fewest that a default bootstrap draws.</summary>
    public const long LeastDefaultReplicates = 10_000;

    private const long MostDefaultReplicates = 10_000_000;

    private readonly Dictionary<Measure, Answer> _answers = [];
    private readonly Dictionary<Measure, JabVariance> _jabs = [];
    private ReplicateSample? _sample;
    private int _tallies;

    public Resampler Source => source;

    /// <summary>K; a JAB with a precision raises it.</summary>
    public long Replicates { get; private set; }

    public ReplicateSample Sample => _sample ?? throw new InvalidOperationException("The bootstrap has not begun.");

    public Answer this[Measure measure] => _answers[measure];

    /// <summary>About a second's work.</summary>
    public static long DefaultReplicates(double secondsEach, CostModel costs) =>
        TwoDigits((long)Math.Clamp(costs.DefaultJob / secondsEach, LeastDefaultReplicates, MostDefaultReplicates));

    /// <summary>Rounds down to two significant digits.</summary>
    public static long TwoDigits(long replicates)
    {
        long unit = 1;
        while (replicates / unit >= 100)
        {
            unit *= 10;
        }

        return replicates / unit * unit;
    }

    public JabVariance? Jab(Measure measure) => _jabs.GetValueOrDefault(measure);

    public IEnumerable<Step> Begin(long replicates)
    {
        if (!Array.TrueForAll(source.Centre, double.IsFinite))
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                Mention.Scheme,
                "The statistic is undefined on the rows that the blocks cover. Use circular blocks, which weigh all rows alike."
            );
        }

        FoldStep step = ReplicateSample.Draw(source, ReplicateSample.SizeFor(replicates), planner);
        yield return step;
        Replicates = replicates;
        _sample = new ReplicateSample(source, step.Total.Values);
    }

    /// <summary>Comes before any <see cref="Ask"/>, since it settles the number of replicates.</summary>
    public IEnumerable<Step> RunJab(
        IReadOnlyList<Measure> measures,
        JabMethod method,
        DeletionPlan deletions,
        double[][] centres,
        Effort effort
    )
    {
        var plan = new TallyPlan(source, measures, method, deletions, centres, NextTally());
        var step = new TallyStep(plan, Sample, effort, describe ?? Nothing);
        yield return step;
        Replicates = step.Replicates;
        for (int i = 0; i < plan.Measures.Count; i++)
        {
            _jabs[plan.Measures[i]] = step.Answers[i].Jab!;
        }
    }

    public IEnumerable<Step> Ask(IEnumerable<Measure> questions)
    {
        Measure[] measures = [.. questions.Distinct().Where(measure => !_answers.ContainsKey(measure))];
        if (Replicates <= Sample.Count || measures.Length == 0)
        {
            Array.ForEach(measures, measure => _answers[measure] = Sample.Answer(measure));
            yield break;
        }

        var step = new TallyStep(TallyPlan.Plain(source, measures, NextTally()), Sample, new Effort(Replicates), DescribeWithJab);
        yield return step;
        for (int i = 0; i < measures.Length; i++)
        {
            _answers[measures[i]] = step.Answers[i];
        }
    }

    private static RunningEstimate? Nothing(Measure measure, Answer answer) => null;

    private Planner NextTally() => planner.Within(FormattableString.Invariant($"tally {++_tallies}"));

    private RunningEstimate? DescribeWithJab(Measure measure, Answer answer) =>
        describe?.Invoke(measure, answer with { Jab = Jab(measure) });
}
