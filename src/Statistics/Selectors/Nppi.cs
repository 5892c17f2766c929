using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>
/// The nonparametric plug-in of Lahiri, Furukawa and Lee (2007): bias from two pilot lengths, variance from the noise-corrected
/// JAB.
/// </summary>
internal sealed class Nppi
{
    // A block length is a cube root, so it needs far less precision than a reported answer.
    private const long UsualReplicates = 1_000_000;

    // The pilot with doubled blocks has no JAB, so it adds little.
    private const double WorkOverFirstPilot = 1.2;

    private readonly Analysis _analysis;
    private readonly Target _target;
    private readonly int _order;
    private readonly RunDesign _pilot;
    private readonly Resampler _doubled;

    public Nppi(Analysis analysis, Target target, long? replicates)
    {
        _analysis = analysis;
        _target = target;
        _order = OrderOf(target);
        if (!analysis.Scheme.HasBlocksToDelete)
        {
            throw new JabInputException(
                InputFault.NotDefined,
                Mention.BlockLength,
                $"The nppi selector rests on the JAB, which is not defined for the {analysis.Scheme.Name} scheme. "
                    + $"Use politis-white or hhj."
            );
        }

        int length = Math.Min(PilotLength(analysis.Statistic.SampleSize, target), analysis.LongestBlock / 2);
        var request = new RunRequest
        {
            Seed = analysis.Request.Seed,
            Replicates = replicates,
            MaxReplicates = UsualReplicates,
            Targets = [target.Name],
            Intervals = [IntervalMethod.Normal],
            Jab = JabMethod.Auto,
        };
        _pilot = new RunDesign(request, analysis, length);
        _doubled = analysis.Resampler(2 * length, target.IsStudentized ? Guard.Relative : null);
    }

    public static int PilotLength(int sampleSize, Target target) =>
        (int)Math.Round(Math.Pow(sampleSize, 1.0 / (OrderOf(target) + 4)));

    public double Seconds(CostModel costs) => WorkOverFirstPilot * RunPlan.Settle(_pilot, new Planner(costs)).Seconds;

    public double Forecast(Forecaster forecaster) => WorkOverFirstPilot * forecaster.Of(_pilot);

    public IEnumerable<Step> Steps(Planner planner, Action<BlockLengthChoice> choose)
    {
        var pilot = new JabRun(_pilot, planner, (_, _) => null, () => throw CannotMeasure());
        foreach (Step step in pilot.Steps([], []))
        {
            yield return step;
        }

        int[] components = [.. Enumerable.Range(0, _doubled.Components)];
        var doubled = new Bootstrap(_doubled, planner.Within("doubled"));
        foreach (
            Step step in DoubledSteps(
                doubled,
                [.. components.Select(component => _target.On(component, _doubled))],
                pilot.Plan,
                planner
            )
        )
        {
            yield return step;
        }

        var report = new JabResultBuilder(pilot, null);
        List<Warning> warnings = [];
        double best = components.Max(component => Length(component, pilot.Bootstrap, doubled, report, warnings));
        choose(BlockLengthChoice.Selected(BlockLengthSelector.Nppi, best, _analysis, warnings));
    }

    private static int OrderOf(Target target) => target.IsDistribution ? 2 : 1;

    private JabInputException CannotMeasure() =>
        new(
            InputFault.UnsuitableData,
            Mention.BlockLength,
            $"The nppi selector cannot measure how {_target.Name} varies on these data. Use politis-white or give a length."
        );

    /// <summary>The answers with doubled blocks are exact too, where the pilot's are and the blocks are still enough.</summary>
    private IEnumerable<Step> DoubledSteps(Bootstrap doubled, Measure[] measures, RunPlan pilot, Planner planner)
    {
        if (pilot.Jab.Method == JabMethod.Exact)
        {
            var exact = new ExactMean(_doubled, measures, DeletionPlan.Whole);
            foreach (Step step in exact.Steps(planner.Within("doubled exact")))
            {
                yield return step;
            }

            if (exact.WhyDeclined is null)
            {
                exact.GiveTo(doubled);
                yield break;
            }
        }

        foreach (Step step in doubled.Begin(pilot.Simulated))
        {
            yield return step;
        }

        foreach (Step step in doubled.Ask(measures))
        {
            yield return step;
        }
    }

    private double Length(int component, Bootstrap pilot, Bootstrap doubled, JabResultBuilder report, List<Warning> warnings)
    {
        (double Value, double Error) AnswerOf(Bootstrap bootstrap)
        {
            Answer answer = bootstrap[_target.On(component, bootstrap.Source)];
            double factor = _target.Factor(component, bootstrap.Source);
            return (answer.Value * factor, answer.Error * factor);
        }

        JabResult jab = report.Of(_target.On(component, pilot.Source), _target.Factor(component, pilot.Source))!;
        double? variance = jab.Resolved
            ? jab.Variance
            : jab.EdgeworthVariance ?? (jab.StandardErrorUpperBound * jab.StandardErrorUpperBound);
        (double first, double firstError) = AnswerOf(pilot);
        (double second, double secondError) = AnswerOf(doubled);
        if (!(variance > 0) || !double.IsFinite(first - second))
        {
            throw CannotMeasure();
        }

        if (!jab.Resolved)
        {
            string standIn = jab.EdgeworthVariance is null
                ? "its upper bound stands in, which shortens the blocks"
                : "its Edgeworth approximation stands in";
            warnings.Add(
                WarningKind.NppiUnresolved.Saying(
                    $"The JAB variance behind the nppi block length is not resolved from simulation noise; {standIn}. "
                        + $"More replicates would settle it."
                )
            );
        }

        if (Math.Abs(first - second) < 2 * double.Hypot(firstError, secondError))
        {
            warnings.Add(
                WarningKind.NppiNoisy.Saying(
                    "The two pilot lengths of the nppi selector give answers within simulation noise of each other, "
                        + "so its block length may change with the seed."
                )
            );
        }

        double n = _analysis.Statistic.SampleSize,
            length = pilot.Source.Layout.BlockLength;
        double bias = 2 * length * (first - second),
            scaledVariance = n * Math.Pow(length, -_order) * variance.Value;
        return Math.Pow(2 * bias * bias * n / (_order * scaledVariance), 1.0 / (_order + 2));
    }
}
