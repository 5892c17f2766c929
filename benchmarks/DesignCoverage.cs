using MathNet.Numerics.Statistics;

namespace JabCluster.Benchmarks;

/// <summary>Coverage of 95% intervals on chains, trends and seasons, which a campaign's models cannot make.</summary>
internal static class DesignCoverage
{
    private const int Runs = 2000;
    private const int Months = 12;
    private const double Slope = 0.05;

    private static readonly RunRequest Quick = new() { Replicates = 999, Jab = JabMethod.Off };

    public static void Chains()
    {
        int[] four = [250, 250, 250, 250];
        (KnownProcess Process, int[] Lengths, string Statistic, double Truth)[] cases =
        [
            (KnownProcess.Arma(0.9), [50, 50, 50, 50], "mean", 0),
            (KnownProcess.Arma(0.9), four, "mean", 0),
            (KnownProcess.Arma(0.9), [1000, 1000, 1000, 1000], "mean", 0),
            (KnownProcess.Arma(0.9), [40, 160, 300, 500], "mean", 0),
            (KnownProcess.Arma(0.9), [.. Enumerable.Repeat(10, 100)], "mean", 0),
            (KnownProcess.Arma(0.9), four, "sd", 1 / Math.Sqrt(1 - (0.9 * 0.9))),
            (KnownProcess.Arma(0.9), four, "median", 0),
            (KnownProcess.Arma(0.9), four, "autocorrelation:1", 0.9),
            (KnownProcess.Arma(0), four, "mean", 0),
            (KnownProcess.Arma(0.99), four, "mean", 0),
            (KnownProcess.Arma(0.92, -0.7), four, "mean", 0),
            (KnownProcess.TwoModes(2, 0.01), four, "mean", 0),
        ];
        Heading("Chains");
        foreach ((KnownProcess process, int[] lengths, string statistic, double truth) in cases)
        {
            string chains = lengths.Distinct().Count() == 1 ? $"{lengths.Length} × {lengths[0]:N0}" : string.Join(", ", lengths);
            Row($"{process.Name} | {chains} | {statistic}", Quick with { Statistic = statistic }, truth, run =>
                DataSet.OfChains(process.Chains(lengths, run))
            );
        }
    }

    public static void Trends()
    {
        RunRequest trend = Quick with { Statistic = "trend" };
        (KnownProcess Noise, int Rows, RunRequest Request, double Truth)[] cases =
        [
            (KnownProcess.Arma(0), 125, trend, Slope),
            (KnownProcess.Arma(0.5), 50, trend, Slope),
            (KnownProcess.Arma(0.8), 50, trend, Slope),
            (KnownProcess.Arma(0.8), 125, trend, Slope),
            (KnownProcess.Arma(0.8), 125, trend with { Scheme = Scheme.Wild }, Slope),
            (KnownProcess.Arma(0.8), 500, trend, Slope),
            (KnownProcess.Arma(0.95), 125, trend, Slope),
            (KnownProcess.Arma(0.92, -0.7), 125, trend, Slope),
            (KnownProcess.Arma(0.5), 120, trend with { Period = Months }, Slope),
            (KnownProcess.Arma(0), 24, trend with { Period = Months }, Slope),
            (KnownProcess.Arma(0.5), 24, trend with { Period = Months }, Slope),
            (KnownProcess.Arma(0.5), 120, Quick with { Period = Months }, 0),
            (KnownProcess.Arma(0.5), 1000, Quick with { Period = 360 }, 0),
            (KnownProcess.Arma(0.5), 120, Quick with { Period = Months, Statistic = "sd" }, 1 / Math.Sqrt(1 - (0.5 * 0.5))),
        ];
        Heading("Rows");
        foreach ((KnownProcess noise, int rows, RunRequest request, double truth) in cases)
        {
            double slope = request.Statistic == "trend" ? Slope : 0;
            double swing = request.Period is null ? 0 : 3;
            double Signal(int row) => (slope * row) + (swing * Math.Sin(2 * Math.PI * row / Months));
            string options =
                (request.Scheme is null ? "" : ", wild") + (request.Period is null ? "" : $", {request.Period} seasons");
            Row($"{noise.Name} | {rows} | {request.Statistic}{options}", request, truth, run =>
                DataSet.Of(noise.Chains([rows], run)[0].Select((value, row) => value + Signal(row)).ToArray())
            );
        }
    }

    private static void Heading(string size) =>
        Console.WriteLine(
            $"| Process | {size} | Statistic | Calibrated | Bootstrap's own | Relative length |\n|---|---|---|--:|--:|--:|"
        );

    /// <summary>The length is the calibrated interval's median, over that of one which knew the estimate's true spread.</summary>
    private static void Row(string name, RunRequest request, double truth, Func<int, DataSet> data)
    {
        Estimate[] estimates =
        [
            .. ParallelEnumerable
                .Range(1, Runs)
                .Select(run => Timing.Once(data(run), request with { Seed = run }).Result.Estimates[0]),
        ];
        double Share(Func<Estimate, (double? Lower, double? Upper)> interval) =>
            estimates.Select(interval).Average(ends => ends.Lower > truth || ends.Upper < truth ? 0.0 : 1);
        double calibrated = Share(estimate => (estimate.Calibrated!.Lower, estimate.Calibrated.Upper));
        double own = Share(estimate => (estimate.Intervals[0].Lower, estimate.Intervals[0].Upper));
        double length = estimates
            .Select(estimate => estimate.Calibrated!.Upper - estimate.Calibrated.Lower ?? double.PositiveInfinity)
            .Median();
        double ideal =
            estimates.Select(estimate => estimate.Value).Quantile(0.975)
            - estimates.Select(estimate => estimate.Value).Quantile(0.025);
        Console.WriteLine($"| {name} | {calibrated:0.000} | {own:0.000} | {length / ideal:0.00} |");
    }
}
