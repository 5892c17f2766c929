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
    private readonly Dictionary<Measure, Answer> _exact = [];
    private ReplicateSample? _sample;
    private int _tallies;

    public Resampler Source => source;

    /// <summary>K; a JAB with a precision raises it.</summary>
    public long Replicates { get; private set; }

    public ReplicateSample Sample => _sample ?? throw new InvalidOperationException("The bootstrap has not begun.");

    /// <summary>The exact answer if one is known, and else the replicates'.</summary>
    public Answer this[Measure measure] =>
        _exact.TryGetValue(measure, out Answer? exact) ? exact with { Defined = Replicates } : _answers[measure];

    /// <summary>Each exact answer, beside that of all replicates if they were asked, or else of the sample.</summary>
    public IEnumerable<(Measure Measure, Answer Exact, Answer Simulated)> ExactAndSimulated =>
        _exact.Select(known => (known.Key, known.Value, _answers.GetValueOrDefault(known.Key) ?? Sample.Answer(known.Key)));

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

    public bool IsExact(Measure measure) => _exact.ContainsKey(measure);

    public void AdoptExact(Measure measure, Answer answer)
    {
        _exact[measure] = answer;
        if (answer.Jab is JabVariance jab)
        {
            AdoptJab(measure, jab);
        }
    }

    public void AdoptJab(Measure measure, JabVariance jab) => _jabs[measure] = jab;

    /// <summary>Makes K at least this. Answers from fewer replicates must then be asked for again.</summary>
    public void RaiseReplicates(long replicates)
    {
        if (replicates > Replicates)
        {
            Replicates = replicates;
            _answers.Clear();
        }
    }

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

    /// <summary>A JAB by reuse or coupling.</summary>
    public TallyStep JabStep(
        IReadOnlyList<Measure> measures,
        JabMethod method,
        DeletionPlan deletions,
        double[][] centres,
        Effort effort
    ) =>
        new(
            new TallyPlan(source, measures, method, deletions, centres, NextTally(), HaveAtoms(measures)),
            Sample,
            effort,
            describe ?? Nothing
        );

    public IEnumerable<Step> Ask(IEnumerable<Measure> questions)
    {
        Measure[] measures = [.. questions.Distinct().Where(measure => !_answers.ContainsKey(measure))];
        if (Replicates <= Sample.Count || measures.Length == 0)
        {
            Array.ForEach(measures, measure => _answers[measure] = Sample.Answer(measure));
            yield break;
        }

        var step = new TallyStep(
            TallyPlan.Plain(source, measures, NextTally(), HaveAtoms(measures)),
            Sample,
            new Effort(Replicates),
            DescribeWithJab
        );
        yield return step;
        for (int i = 0; i < measures.Length; i++)
        {
            _answers[measures[i]] = step.Answers[i];
        }
    }

    private static RunningEstimate? Nothing(Measure measure, Answer answer) => null;

    private bool HaveAtoms(IEnumerable<Measure> measures) =>
        planner.Costs.Rules >= PlanningRules.ResolvedJab
        && measures.Any(measure => measure.Kind == MeasureKind.Quantile && Sample.HasTies(measure));

    private Planner NextTally() => planner.Within(FormattableString.Invariant($"tally {++_tallies}"));

    private RunningEstimate? DescribeWithJab(Measure measure, Answer answer) =>
        describe?.Invoke(measure, _exact.GetValueOrDefault(measure, answer) with { Jab = Jab(measure) });
}
