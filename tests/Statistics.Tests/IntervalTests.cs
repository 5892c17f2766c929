namespace JabCluster.Statistics.Tests;

public class IntervalTests
{
    private static readonly RunRequest Request = new()
    {
        BlockLength = 7,
        Jab = JabMethod.Off,
        Replicates = 2_000_000,
        Intervals = Enum.GetValues<IntervalMethod>(),
    };

    // Computed outside this project; 0.083 is 1.5% of the standard error, about five Monte Carlo errors.
    [Fact]
    public void One_run_gives_every_reference_interval_of_the_sunspot_mean()
    {
        (double Lower, double Upper)[] expected =
        [
            (34.77475, 59.51088),
            (35.99832, 57.78739),
            (35.61725, 57.31535),
            (35.71848, 57.46818),
            (36.01849, 57.94958),
        ];
        Estimate estimate = Series.Sunspots.Run(Request).Estimates[0];
        Checks.Close(5.548494850531063, estimate.StandardError, 0.003);
        Assert.Equal(expected.Length, estimate.Intervals.Count);
        Assert.All(expected.Zip(estimate.Intervals), pair =>
        {
            Checks.Close(pair.First.Lower, pair.Second.Lower, 0, 0.083);
            Checks.Close(pair.First.Upper, pair.Second.Upper, 0, 0.083);
        });
    }

    [Fact]
    public void A_one_sided_bound_is_an_end_of_the_two_sided_interval_with_twice_the_tail()
    {
        IReadOnlyList<Interval> Of(Side side, double level) =>
            Series.Sunspots.Run(Request with { Replicates = 5000, Side = side, Level = level }).Estimates[0].Intervals;
        Assert.All(Of(Side.TwoSided, 0.9).Zip(Of(Side.Lower, 0.95), Of(Side.Upper, 0.95)), trio =>
        {
            Checks.Close(trio.First.Lower!.Value, trio.Second.Lower, 1e-12);
            Checks.Close(trio.First.Upper!.Value, trio.Third.Upper, 1e-12);
            Assert.Equal((null, null), (trio.Second.Upper, trio.Third.Lower));
        });
    }

    [Fact]
    public void BCa_is_equivariant_under_a_monotone_map()
    {
        RunRequest request = Request with { Replicates = 10_000, Intervals = [IntervalMethod.Bca] };
        Interval plain = Series.Sunspots.Run(request).Estimates[0].Intervals[0],
            mapped = Series.Sunspots.Run(request with { Statistic = "exp(mean(x)/5)" }).Estimates[0].Intervals[0];
        Checks.Close(Math.Exp(plain.Lower!.Value / 5), mapped.Lower, 1e-9);
        Checks.Close(Math.Exp(plain.Upper!.Value / 5), mapped.Upper, 1e-9);
    }

    [Theory]
    [InlineData(LagWindow.Rectangular, new[] { 1.0, 1 })]
    [InlineData(LagWindow.Bartlett, new[] { 1.0, 0.5 })]
    [InlineData(LagWindow.Parzen, new[] { 1.0, 0.71875, 0.25, 0.03125 })]
    public void The_studentized_interval_uses_the_windows_long_run_variance(LagWindow window, double[] weights)
    {
        double[] x = Series.Nile.Values();
        double mean = x.Average(),
            longRun = weights
                .Select(
                    (weight, lag) =>
                        (lag == 0 ? 1 : 2) * weight * x.Skip(lag).Zip(x, (a, b) => (a - mean) * (b - mean)).Sum() / 100
                )
                .Sum();
        RunResult result = Series.Nile.Run(
            new RunRequest
            {
                BlockLength = 2,
                Window = window,
                Guard = Guard.Absolute,
                Jab = JabMethod.Off,
                Replicates = 2000,
            }
        );

        Estimate estimate = result.Estimates[0];
        Assert.Equal(["quantile:0.025", "quantile:0.975", "variance"], estimate.Targets.Select(target => target.Target));
        Checks.Close(
            mean - ((Math.Sqrt(longRun) + 0.01) / 10 * estimate.Targets[1].Value!.Value),
            estimate.Intervals[0].Lower,
            1e-12
        );
        Assert.Equal(window == LagWindow.Bartlett, result.Warnings.Any(warning => warning.Code == "bartlett-window"));
    }

    [Fact]
    public void An_undefined_default_steps_aside_and_an_explicit_request_is_refused()
    {
        var median = new RunRequest
        {
            Statistic = "median",
            BlockLength = 5,
            Replicates = 1000,
            Jab = JabMethod.Off,
        };
        RunResult result = Series.Nile.Run(median);
        Assert.Equal(IntervalMethod.Percentile, result.Estimates[0].Intervals[0].Method);
        Assert.Contains("quantile", result.Warning("not-studentized"), StringComparison.Ordinal);
        Assert.Contains(
            "no stable influence",
            Series.Nile.Refusal(median with { Intervals = [IntervalMethod.Studentized] }),
            StringComparison.Ordinal
        );
        Assert.Contains("root-cdf:0", Series.Nile.Refusal(median with { Targets = ["cdf:0"] }), StringComparison.Ordinal);
        Assert.Contains("smooth", Series.Nile.Refusal(median with { Jab = JabMethod.Edgeworth }), StringComparison.Ordinal);

        var stationary = new RunRequest { Scheme = Scheme.Stationary, Replicates = 1000 };
        Assert.Contains("stationary", Series.Nile.Run(stationary).Warning("jab-skipped"), StringComparison.Ordinal);
        Assert.Contains(
            "not defined for the stationary",
            Series.Nile.Refusal(stationary with { Jab = JabMethod.Auto }),
            StringComparison.Ordinal
        );
    }
}
