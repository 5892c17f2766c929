using MathNet.Numerics.Statistics;

namespace JabCluster.Statistics.Tests;

public class DrawsTests
{
    private static readonly RunRequest Plain = new()
    {
        BlockLength = 7,
        Jab = JabMethod.Off,
        Calibrate = false,
        Replicates = 70,
        Seed = 5,
    };

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(Scheme.Moving, "mean")]
    [InlineData(Scheme.Moving, "autocovariance:2")]
    [InlineData(Scheme.Circular, "autocovariance:2")]
    [InlineData(Scheme.Nonoverlapping, "median")]
    [InlineData(Scheme.Stationary, "mean")]
    [InlineData(Scheme.Iid, "median")]
    public void The_statistic_of_the_indices_is_the_replicate(Scheme scheme, string statistic)
    {
        RunRequest request = Plain with { Scheme = scheme, Statistic = statistic, BlockLength = scheme == Scheme.Iid ? 1 : 7 };
        double[] x = Series.Sunspots.Values();
        double Recomputed(int[] rows) =>
            statistic switch
            {
                "mean" => rows.Average(row => x[row - 1]),
                "median" => rows.Select(row => x[row - 1]).Median(),
                _ => rows.Average(row => x[row - 1] * x[row + 1])
                    - Math.Pow(rows.Average(row => (x[row - 1] + x[row + 1]) / 2), 2),
            };

        var draws = new Draws(Series.Sunspots, request, Series.Sunspots.Run(request));

        Assert.Equal(70, draws.Indices(Cancellation).Count());
        Assert.All(draws.Indices(Cancellation).Zip(draws.Replicates(Cancellation)), pair =>
            Checks.Close(Recomputed(pair.First), pair.Second[0], 1e-10)
        );
    }

    [Theory]
    [InlineData(Scheme.Moving, 20_001)]
    [InlineData(Scheme.Tapered, 1100)]
    [InlineData(Scheme.Weighted, 100)]
    public void The_replicates_are_those_behind_the_result(Scheme scheme, int replicates)
    {
        RunRequest request = Plain with { Scheme = scheme, Statistic = "ar:1", Replicates = replicates, Targets = ["variance"] };
        RunResult result = Series.Nile.Run(request);

        double[][] values = [.. new Draws(Series.Nile, request, result).Replicates(Cancellation)];

        double sizeRatio = scheme == Scheme.Weighted ? 1 : 98.0 / 99;
        Assert.Equal(replicates, values.Length);
        Assert.All(result.Estimates.Index(), estimate =>
            Checks.Close(
                sizeRatio * values.Select(value => value[estimate.Index]).Variance(),
                estimate.Item.Targets[0].Value,
                1e-9
            )
        );
    }

    [Fact]
    public void Draws_from_a_large_table_match_and_come_in_no_order()
    {
        double[] x = Series.Autoregressive(40_000, 0.5, seed: 1);
        RunRequest request = Plain with { BlockLength = 2, Replicates = 10 };
        var draws = new Draws(Series.Of(x), request, Series.Of(x).Run(request));

        Assert.NotNull(((TableResampler)draws.Source).NewOrder());
        Assert.All(draws.Indices(Cancellation).Zip(draws.Replicates(Cancellation)), pair =>
        {
            Checks.Close(pair.First.Average(row => x[row - 1]), pair.Second[0], 0, 1e-12);

            // The first half of a resample is 10,000 uniform blocks.
            Checks.Close(x.Length / 2.0, pair.First.Take(x.Length / 2).Average(), 0, 4 * x.Length / Math.Sqrt(12 * 10_000));
        });
    }

    [Theory]
    [InlineData(Scheme.Tapered)]
    [InlineData(Scheme.Weighted)]
    [InlineData(Scheme.Sieve)]
    public void A_scheme_that_draws_no_rows_has_no_indices(Scheme scheme)
    {
        RunRequest request = Plain with { Scheme = scheme, BlockLength = null };
        var draws = new Draws(Series.Nile, request, Series.Nile.Run(request));

        Assert.Equal("not-defined", Assert.Throws<JabInputException>(() => draws.Indices(Cancellation)).Code);
    }

    [Fact]
    public void Another_runs_result_is_refused()
    {
        RunResult result = Series.Nile.Run(Plain);
        double[] changed = Series.Nile.Values();
        changed[50]++;

        Assert.Throws<JabInputException>(() => new Draws(Series.Nile, Plain with { Seed = 6 }, result));
        Assert.Throws<JabInputException>(() => new Draws(DataSet.Of(changed, "flow"), Plain, result));
    }
}
