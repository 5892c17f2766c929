using System.Runtime.InteropServices;
using JabCluster.Statistics.Campaigns;
using JabCluster.Statistics.Jobs;
using static JabCluster.Statistics.Tests.Faults;

namespace JabCluster.Statistics.Tests;

public class BurnInTests
{
    private static readonly RunRequest Quick = new() { Replicates = 200, Jab = JabMethod.Off };
    private static readonly RunRequest Automatic = Quick with { BurnIn = BurnIn.Auto };

    [Fact]
    public void A_burn_in_gives_the_answer_of_the_rows_that_remain()
    {
        double[][] chains = [Noise(60, 1), Noise(45, 2), Noise(80, 3)];

        RunResult cut = DataSet.OfChains(chains).Run(Quick with { BurnIn = 7 });
        RunResult byHand = DataSet.OfChains([.. chains.Select(chain => chain[7..])]).Run(Quick);

        Assert.Equal(21, cut.BurnIn);
        Assert.Equal(JabJson.Write(byHand), JabJson.Write(cut with { BurnIn = null, ByChain = byHand.ByChain }));
    }

    [Fact]
    public void One_series_is_sliced_with_its_times_and_not_copied()
    {
        double[] values = Noise(50);
        var data = new DataSet([new("x", values)], time: new("t", new double[50].Plus(row => 100 + row), IsDate: false))
        {
            Selection = "some",
        };

        DataSet kept = StartCut.Of(Quick with { BurnIn = 10 }, data).Kept;

        Assert.True(MemoryMarshal.TryGetArray(kept.Columns[0].Values, out ArraySegment<double> segment));
        Assert.Same(values, segment.Array);
        Assert.Equal((40, 110, "some"), (kept.Rows, kept.Time!.Values.Span[0], kept.Selection));
    }

    [Theory]
    [InlineData(-1, "must be from 0 to 6")]
    [InlineData(7, "chain '2' has 8")]
    [InlineData(null, "needs 10 rows to judge by, but chain '2' has 8")]
    public void A_burn_in_that_a_chain_cannot_bear_is_refused(int? rows, string expected) =>
        Assert.Contains(
            expected,
            DataSet.OfChains([Noise(50), Noise(8)]).Refusal(Quick with { BurnIn = rows ?? BurnIn.Auto }),
            StringComparison.Ordinal
        );

    [Fact]
    public void The_least_error_cut_is_that_of_a_plain_search() => Seeded.Cases(20, random =>
        {
            double[] chain = Noise(random.Next(10, 200), random.Next()).Settling(size: 5 * random.NextDouble());
            static double SquaredError(double[] rest) => rest.Sum(value => Math.Pow((value - rest.Average()) / rest.Length, 2));

            Assert.Equal(
                Enumerable.Range(0, (chain.Length / 2) + 1).MinBy(cut => SquaredError(chain[cut..])),
                Statistics.Settling.LeastErrorCut(chain)
            );
        });

    [Fact]
    public void Each_chain_loses_its_own_start()
    {
        IReadOnlyList<int> dropped = Dropped(
            DataSet.OfChains([Noise(500, 1).Settling(), Noise(400, 2), Noise(900, 3).With(..200, 9)])
        );

        Assert.InRange(dropped[0], 50, 120);
        Assert.Equal(0, dropped[1]);
        Assert.InRange(dropped[2], 200, 230);
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(-1e300)]
    public void A_wild_first_value_is_dropped_and_hides_no_transient(double wild)
    {
        double[] settling = Noise(500).Settling();

        Assert.Equal(Dropped(Series.Of(settling))[0], Dropped(Series.Of(settling.With(..1, wild)))[0], tolerance: 5.0);
        Assert.Equal([1], Dropped(Series.Of(Noise(500).With(..1, wild))));
    }

    [Fact]
    public void A_later_spike_is_no_transient() => Assert.Equal([0], Dropped(Series.Of(Noise(500).With(100..101, 1000))));

    [Theory]
    [InlineData("mean", "calm", false)]
    [InlineData("mean(calm^2)", null, false)]
    [InlineData("correlation", null, true)]
    public void Only_the_statistics_columns_decide(string statistic, string? column, bool isCut)
    {
        var data = new DataSet([new("wild", Noise(500, 1).Settling()), new("calm", Noise(500, 2))]);

        Assert.Equal(
            isCut,
            Dropped(data, Automatic with { Statistic = statistic, Columns = column is null ? null : [column] })[0] > 0
        );
    }

    [Theory]
    [InlineData("trend")]
    [InlineData("ols")]
    public void A_trend_is_not_taken_for_a_transient(string statistic)
    {
        RunRequest request = Automatic with { Statistic = statistic, Columns = statistic == "ols" ? ["y", "t"] : ["y"] };
        int Cut(double[] noise) =>
            Dropped(new DataSet([new("y", noise.Plus(row => 0.5 * row)), new("t", new double[400].Plus(row => row))]), request)[
                0
            ];

        // About one stationary series in a hundred is cut.
        Assert.InRange(Enumerable.Range(0, 200).Count(seed => Cut(Noise(400, seed)) > 0), 0, 8);
        Assert.InRange(Cut(Noise(400).Settling()), 40, 120);
        Assert.Equal(1, Cut(Noise(400).With(..1, 1e6)));
    }

    [Fact]
    public void Chains_that_lose_unlike_starts_keep_their_row_numbers_for_a_trend()
    {
        var data = DataSet.OfChains([Noise(400, 1).Plus(row => row).Settling(size: 200), Noise(400, 2).Plus(row => row)]);

        RunResult result = data.Run(Automatic with { Statistic = "trend", Calibrate = false });

        Assert.Equal("per row", result.Unit);
        Assert.InRange(result.BurnIn!.Value, 60, 200);
        Checks.Close(1, result.Estimates[0].Value, 0.003);
    }

    [Fact]
    public void Fitted_seasons_do_not_hide_a_transient() =>
        Assert.InRange(
            Dropped(Series.Of(Noise(480).Plus(row => 50 * (row % 12)).Settling()), Automatic with { Period = 12 })[0],
            40,
            130
        );

    [Theory]
    [InlineData(300)]
    [InlineData(3000)]
    public void A_cut_at_the_limit_warns(double fading)
    {
        RunResult result = Series.Of(Noise(1000).Settling(size: 100, fading)).Run(Automatic);

        Assert.Equal(500, result.BurnIn);
        Assert.Contains("stopped at its limit", result.Warning("transient"), StringComparison.Ordinal);
    }

    [Fact]
    public void It_restores_the_coverage_that_a_transient_takes()
    {
        // Four Monte Carlo errors below 0.95.
        const int Runs = 200;
        const int LeastCovered = 178;
        int covered = Enumerable
            .Range(0, Runs)
            .Count(seed =>
                Series.Of(Noise(200, seed).Settling(size: 10, rows: 10)).Run(Automatic).Estimates[0].Calibrated
                    is { Lower: < 0 and > -1, Upper: > 0 and < 1 }
            );

        Assert.InRange(covered, LeastCovered, Runs);
    }

    [Theory]
    [InlineData(0, 200)]
    [InlineData(0.95, 50)]
    [InlineData(0.9, 500)]
    public void A_stationary_series_is_seldom_cut(double coefficient, int rows) =>
        Assert.InRange(
            Enumerable.Range(0, 1000).Count(seed => Dropped(Series.Of(Series.Autoregressive(rows, coefficient, seed)))[0] > 0),
            0,
            27
        );

    [Fact]
    public void A_large_campaign_is_checked_at_the_size_that_its_burn_in_leaves()
    {
        static JobPlan Plan(RunRequest request) =>
            JobPlan.Create(
                new CampaignRequest
                {
                    Runs = 2,
                    Sizes = [300_000],
                    Models = [new()],
                    Analyses = [CampaignAnalysis.Of("cut", request)],
                },
                null
            );

        Plan(Quick with { BurnIn = 5000 });
        Assert.Equal(
            "blockLength",
            Assert.Throws<JabInputException>(() => Plan(Quick with { BurnIn = 299_000, BlockLength = 600 })).Option
        );
    }

    private static IReadOnlyList<int> Dropped(DataSet data, RunRequest? request = null) =>
        StartCut.Of(request ?? Automatic, data).Dropped;
}
