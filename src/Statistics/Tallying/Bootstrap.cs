using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>One resampler's bootstrap as steps of a workflow. Every question is put to the same replicates.</summary>
internal sealed class Bootstrap(Resampler source, Func<Measure, Answer, RunningEstimate?>? describe = null)
{
    private readonly Dictionary<Measure, Answer> _answers = [];
    private readonly Dictionary<Measure, JabVariance> _jabs = [];
    private ReplicateSample? _sample;

    public Resampler Source => source;

    /// <summary>K; a JAB with a precision raises it.</summary>
    public long Replicates { get; private set; }

    public ReplicateSample Sample => _sample ?? throw new InvalidOperationException("The bootstrap has not begun.");

    public Answer this[Measure measure] => _answers[measure];

    /// <summary>About a second's work, and at least 10,000.</summary>
    public static long DefaultReplicates(double secondsEach) =>
        TwoDigits((long)Math.Clamp(1.5 / secondsEach, 10_000, 10_000_000));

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

        FoldStep step = ReplicateSample.Draw(source, ReplicateSample.SizeFor(replicates));
        yield return step;
        (Replicates, _sample) = (replicates, new ReplicateSample(source, step.Total.Values));
    }

    /// <summary>Comes before any <see cref="Ask"/>, since it settles the number of replicates.</summary>
    public IEnumerable<Step> RunJab(TallyPlan plan, Effort effort)
    {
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
        TallyStep? step =
            Replicates > Sample.Count && measures.Length > 0
                ? new(TallyPlan.Plain(source, measures), Sample, new Effort(Replicates), DescribeWithJab)
                : null;
        if (step is not null)
        {
            yield return step;
        }

        for (int i = 0; i < measures.Length; i++)
        {
            _answers[measures[i]] = step?.Answers[i] ?? Sample.Answer(measures[i]);
        }
    }

    private static RunningEstimate? Nothing(Measure measure, Answer answer) => null;

    private RunningEstimate? DescribeWithJab(Measure measure, Answer answer) =>
        describe?.Invoke(measure, answer with { Jab = Jab(measure) });
}
