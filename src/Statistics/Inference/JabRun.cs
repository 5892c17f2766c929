using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>
/// A bootstrap with its JAB. The exact and smoothed methods can find only as they work that they do not suit the data; then
/// <c>auto</c> plans again without them, and a request that named the method is refused.
/// </summary>
/// <param name="design">What the run asks.</param>
/// <param name="planner">The job's plan.</param>
/// <param name="describe">Words an answer for progress.</param>
/// <param name="withoutCentre">What to do if some window leaves the statistic undefined.</param>
internal sealed class JabRun(
    RunDesign design,
    Planner planner,
    Func<Measure, Answer, RunningEstimate?> describe,
    Func<JabDesign> withoutCentre
)
{
    private Planner _planner = planner;
    private double[][]? _centres;
    private int _inversions;

    public Bootstrap Bootstrap { get; } = new(design.Source, planner, describe);

    /// <summary>Final once <see cref="Steps"/> has run.</summary>
    public RunPlan Plan { get; private set; } = RunPlan.Settle(design, planner);

    /// <summary>The replicates behind the JAB figures.</summary>
    public long JabReplicates { get; private set; }

    private Resampler Source => design.Source;

    /// <summary>Runs the JAB, and answers the targets and these questions.</summary>
    /// <param name="questions">They may be answered exactly.</param>
    /// <param name="counted">They must be answered by counting replicates.</param>
    public IEnumerable<Step> Steps(IReadOnlyList<Measure> questions, IReadOnlyList<Measure> counted)
    {
        // Each part looks at the plan only when its turn comes.
        Measure[] all = [.. design.Measures, .. questions];
        return Exact().Concat(Begin()).Concat(Smoothed([.. all, .. counted])).Concat(Counted()).Concat(Ask(all, counted));
    }

    /// <summary>Answers more questions about the whole collection; see <see cref="Steps"/>.</summary>
    public IEnumerable<Step> Ask(IReadOnlyList<Measure> questions, IReadOnlyList<Measure> counted)
    {
        Measure[] unknown = [.. questions.Distinct().Where(measure => !Bootstrap.IsExact(measure))];
        if (Plan.Inverts && unknown.Length > 0)
        {
            var exact = new ExactMean(Source, unknown, DeletionPlan.Whole);
            foreach (Step step in exact.Steps(_planner.Within(FormattableString.Invariant($"exact {++_inversions}"))))
            {
                yield return step;
            }

            exact.GiveTo(Bootstrap);
        }

        if (counted.Count > 0 || !questions.All(Bootstrap.IsExact))
        {
            Bootstrap.RaiseReplicates(Plan.Simulated);
        }

        foreach (Step step in Bootstrap.Ask([.. questions, .. counted]))
        {
            yield return step;
        }
    }

    private IEnumerable<Step> Exact()
    {
        if (Plan.Jab.Method != JabMethod.Exact)
        {
            yield break;
        }

        var exact = new ExactMean(Source, design.Measures, Plan.Jab.Deletions);
        foreach (Step step in exact.Steps(_planner.Within("exact"), design.Request.Precision))
        {
            yield return step;
        }

        if (exact.WhyDeclined is string reason)
        {
            PlanWithout(reason);
        }
        else
        {
            exact.GiveTo(Bootstrap);
        }
    }

    private IEnumerable<Step> Begin()
    {
        if (Plan.Jab.IsSimulated && !Array.TrueForAll(Centres(), component => Array.TrueForAll(component, double.IsFinite)))
        {
            Plan = Plan with { Jab = withoutCentre() };
        }

        foreach (Step step in Bootstrap.Begin(Plan.Replicates))
        {
            yield return step;
        }
    }

    /// <summary>The plain bootstrap comes first here, since it says where the quantiles lie.</summary>
    private IEnumerable<Step> Smoothed(Measure[] questions)
    {
        if (Plan.Jab.Method != JabMethod.Smoothed)
        {
            yield break;
        }

        foreach (Step step in Bootstrap.Ask(questions))
        {
            yield return step;
        }

        var plan = new SmoothedPlan(
            (TableResampler)Source,
            design.Measures,
            Plan.Jab.Deletions,
            Centres(),
            _planner.Within("smoothed")
        );
        var smoothed = new SmoothedStep(plan, Bootstrap, Plan.Effort, describe);
        if (smoothed.WhyDeclined is null)
        {
            yield return smoothed;
        }

        if (smoothed.WhyDeclined is string reason)
        {
            PlanWithout(reason);
            yield break;
        }

        JabReplicates = smoothed.Replicates;
        Bootstrap.RaiseReplicates(JabReplicates);
        foreach ((Measure measure, JabVariance jab) in design.Measures.Zip(smoothed.Jabs))
        {
            Bootstrap.AdoptJab(measure, jab);
        }
    }

    private IEnumerable<Step> Counted()
    {
        if (Plan.Jab.Method is not (JabMethod.Reuse or JabMethod.Coupled))
        {
            yield break;
        }

        TallyStep step = Bootstrap.JabStep(design.Measures, Plan.Jab.Method, Plan.Jab.Deletions, Centres(), Plan.Effort);
        yield return step;

        JabReplicates = step.Replicates;
        Bootstrap.RaiseReplicates(JabReplicates);
        foreach ((Measure measure, Answer answer) in design.Measures.Zip(step.Answers))
        {
            Bootstrap.AdoptJab(measure, answer.Jab!);
        }
    }

    private double[][] Centres() => _centres ??= Source.Centres(Plan.Jab.Deletions);

    private void PlanWithout(string reason)
    {
        JabMethod method = Plan.Jab.Method;
        if (design.Request.Jab == method)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"{Mention.Jab.Set(OptionNames.Of(method))} does not suit these data: {reason}. "
                    + $"Use {Mention.Jab.Set("auto", "coupled")}."
            );
        }

        _planner = _planner.Within($"without {OptionNames.Of(method)}");
        Plan = RunPlan.Settle(design, _planner, method);
    }
}
