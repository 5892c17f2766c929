using JabCluster.Statistics.Jobs;
using MathNet.Numerics.Distributions;

namespace JabCluster.Benchmarks;

/// <summary>
/// The smoothed JAB over 200 seeds, against the exact one or a long coupled run. The series are autoregressions with skewed
/// shocks. All methods use the same 96 evenly spaced windows, which makes the long runs affordable.
/// </summary>
internal static class SmoothedAccuracy
{
    private const int Seeds = 200;
    private const int Windows = 96;
    private const long Replicates = 4000;

    public static void OneNumber() => Run(["mean", "sd", "sharpe", "correlation"], referenceSeconds: 60);

    /// <summary>Its replicates are dear and its JAB variances small, so its reference needs far longer.</summary>
    public static void Autoregression() => Run(["ar:2"], referenceSeconds: 400);

    private static void Run(string[] statistics, double referenceSeconds)
    {
        Console.WriteLine("statistic, n, component and target: reference ± error; smoothed over it; smoothed's error; covered");
        foreach (string statistic in statistics)
        {
            foreach ((int rows, int length) in new[] { (500, 10), (2000, 20), (8000, 40) })
            {
                double seconds = referenceSeconds * Math.Sqrt(rows / 8000.0);
                Compare(new RunRequest { Statistic = statistic }, Data(rows, statistic == "correlation"), length, seconds);
            }
        }
    }

    private static DataSet Data(int rows, bool isPair)
    {
        var random = new Random(rows);
        double[] Series()
        {
            double level = 0;
            return [.. Enumerable.Range(0, rows).Select(_ => level = (0.5 * level) + Gamma.Sample(random, 2, 1) - 1.8)];
        }

        double[] x = Series();
        return isPair
            ? new DataSet([new("x", x), new("y", Series().Zip(x, (own, shared) => own + shared).ToArray())])
            : DataSet.Of(x);
    }

    private static void Compare(RunRequest request, DataSet data, int length, double referenceSeconds)
    {
        RunDesign Design(long seed) =>
            new(request with { Seed = seed }, new Analysis(request with { Seed = seed }, data, null), length);
        RunDesign design = Design(0);
        BlockLayout layout = design.Source.Layout;
        var deletions = DeletionPlan.Deleting(layout.Blocks.Chains, JabDesign.DefaultDelete(layout), Windows);
        (double Variance, double Error)[] reference = ExactMean.Suits(design.Source.Statistic)
            ? Exact(design, deletions)
            : LongCoupled(Design, deletions, referenceSeconds);
        JabVariance[][] runs =
        [
            .. Enumerable
                .Range(1, Seeds)
                .AsParallel()
                .AsOrdered()
                .Select(seed => Smoothed(Design(seed), deletions))
                .OfType<JabVariance[]>(),
        ];
        for (int i = 0; i < reference.Length; i++)
        {
            (double truth, double truthError) = reference[i];
            JabVariance[] figures = Array.ConvertAll(runs, run => run[i]);

            // An exact variance differs from its smoothed one by rounding alone.
            double allowance = double.Hypot(truthError, 1e-9 * truth);
            int covered = figures.Count(figure => Math.Abs(figure.Variance - truth) <= 2 * double.Hypot(figure.Error, allowance));
            double mean = figures.Average(figure => figure.Variance);
            int coverMean = figures.Count(figure => Math.Abs(figure.Variance - mean) <= (2 * figure.Error) + (1e-9 * mean));
            string target = design.Targets[i % design.Targets.Count].Name;
            Console.WriteLine(
                $"{request.Statistic, -12} {data.Rows, 5} {design.Measures[i].Component} {target, -15} {truth, 9:G3} ± "
                    + $"{truthError / truth, 5:P1} "
                    + $"{mean / truth, 6:F3} {figures.Average(figure => figure.Error) / truth, 7:P1} "
                    + $"{covered} of {runs.Length}; their own mean, {coverMean}"
            );
        }
    }

    private static void RunHere(IEnumerable<Step> steps)
    {
        foreach (Step step in steps)
        {
            step.RunHere(new ShardContext(LaneWidths.Widest, default));
        }
    }

    private static (double, double)[] Exact(RunDesign design, DeletionPlan deletions)
    {
        var exact = new ExactMean(design.Source, design.Measures, deletions);
        var bootstrap = new Bootstrap(design.Source, Planner.Fresh());
        RunHere(exact.Steps(Planner.Fresh()));
        exact.GiveTo(bootstrap);
        return [.. design.Measures.Select(measure => (bootstrap.Jab(measure)!.Variance, bootstrap.Jab(measure)!.Error))];
    }

    /// <summary>The mean of one run on each of two threads.</summary>
    private static (double, double)[] LongCoupled(Func<long, RunDesign> designOf, DeletionPlan deletions, double seconds)
    {
        JabVariance[] Once(int seed)
        {
            RunDesign design = designOf(-seed);
            double secondsEach = AutoJab.Seconds(
                design.Source,
                JabMethod.Coupled,
                deletions,
                design.Measures.Count,
                CostModel.Current
            );

            var effort = new Effort((long)(seconds / secondsEach));
            var bootstrap = new Bootstrap(design.Source, Planner.Fresh());
            RunHere(bootstrap.Begin(effort.Replicates));
            TallyStep step = bootstrap.JabStep(
                design.Measures,
                JabMethod.Coupled,
                deletions,
                design.Source.Centres(deletions),
                effort
            );
            RunHere([step]);
            return Array.ConvertAll(step.Answers, answer => answer.Jab!);
        }

        JabVariance[][] runs = [.. Enumerable.Range(1, 2).AsParallel().AsOrdered().Select(Once)];
        return
        [
            .. runs[0]
                .Zip(runs[1], (one, other) => ((one.Variance + other.Variance) / 2, double.Hypot(one.Error, other.Error) / 2)),
        ];
    }

    /// <returns>Null if it declines.</returns>
    private static JabVariance[]? Smoothed(RunDesign design, DeletionPlan deletions)
    {
        var bootstrap = new Bootstrap(design.Source, Planner.Fresh());
        RunHere(bootstrap.Begin(Replicates).Concat(bootstrap.Ask(design.Measures)));
        var plan = new SmoothedPlan(
            (TableResampler)design.Source,
            design.Measures,
            deletions,
            design.Source.Centres(deletions),
            Planner.Fresh()
        );
        var step = new SmoothedStep(plan, bootstrap, new Effort(Replicates), (_, _) => null);
        RunHere([step]);
        return step.WhyDeclined is null ? step.Jabs : null;
    }
}
