using System.Globalization;
using System.Text.RegularExpressions;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Input.Tests;

/// <summary>Ordinary files whose plain answer misleads. Each must warn, and its advice must lead to the right value.</summary>
public class MisleadingNumberTests
{
    private static readonly RunRequest Quick = new() { Replicates = 4000, Jab = JabMethod.Off };

    [Fact]
    public void Resamples_in_which_a_dummy_is_constant_are_left_out_and_reported()
    {
        RunResult result = Run(Read("dummy-regressor.csv", "y", "x", "law"), Quick with { Statistic = "ols", BlockLength = 3 });

        // Within four Monte Carlo errors.
        Estimate law = result.Estimates[1];
        Assert.Equal(0.547, law.Value, 0.0005);
        Assert.Equal(0.50, law.StandardError!.Value, 0.03);
        Assert.Equal(0.054, (double)law.UndefinedReplicates / result.Replicates, 0.015);
        Assert.All(result.Warnings, warning => Assert.Equal("undefined-replicates", warning.Code));
        Assert.NotEmpty(result.Warnings);
    }

    [Fact]
    public void A_quantile_beyond_the_data_has_no_upper_end()
    {
        RunResult result = Run(Read("tail-quantile.csv"), Quick with { Statistic = "quantile:0.98" });

        Assert.Null(result.Estimates[0].Calibrated!.Upper);
        Assert.Contains("may well lie above every row", Message(result, "unbounded-end"), StringComparison.Ordinal);
    }

    [Fact]
    public void A_regression_on_the_year_with_white_residuals_does_not_warn() =>
        Assert.Empty(Run(Read("trend-regression.csv", "temp", "year"), Quick with { Statistic = "ols" }).Warnings);

    [Fact]
    public void A_season_is_named_and_fitting_it_shrinks_the_error()
    {
        DataSet data = Read("seasonal.csv");

        int period = Advised(Run(data, Quick), "seasonal", "--period ");
        RunResult fitted = Run(data, Quick with { Period = period });

        Assert.Equal(12, period);
        Assert.Equal(0.091, fitted.Estimates[0].StandardError!.Value, 0.01);
        Assert.Empty(fitted.Warnings);
    }

    [Theory]
    [InlineData("first-row-spike.dat", "Cd", "dominant-row", 1.2981)]
    [InlineData("burn-in.log", "posterior", "transient", -49.943)]
    public void The_advised_burn_in_gives_the_right_mean(string file, string column, string code, double expected)
    {
        DataSet data = Read(file, column);

        int rows = Advised(Run(data, Quick), code, "--burn-in ");

        Assert.All([rows, BurnIn.Auto], (BurnIn burnIn) =>
        {
            RunResult result = Run(data, Quick with { BurnIn = burnIn });
            Assert.Equal(expected, result.Estimates[0].Value, 5e-5 * Math.Abs(expected));
            Assert.DoesNotContain(result.Warnings, warning => warning.Code is "dominant-row" or "transient");
        });
    }

    [Fact]
    public void The_rows_advised_for_a_stuck_chain_are_those_that_move()
    {
        DataSet data = Read("stuck-chain.csv");

        int last = Advised(Run(data, Quick), "stuck", "--rows 1:");

        Assert.Equal(data.Rows - 23, last);
        Assert.DoesNotContain(Run(DataSet.Of(data.Columns[0].Values[..last]), Quick).Warnings, warning =>
            warning.Code == "stuck"
        );
    }

    [Fact]
    public void Interleaved_chains_name_their_option_and_disagree_once_parted()
    {
        const int Chains = 8;
        DataSet data = Read("interleaved-chains.csv", "mu");
        double[][] chains =
        [
            .. data.Values().Index().GroupBy(row => row.Index % Chains, row => row.Item).Select(chain => chain.ToArray()),
        ];

        RunResult parted = Run(DataSet.OfChains(chains), Quick);

        Assert.Contains(Run(data, Quick).Warnings, warning => warning.Message.Contains("--chain", StringComparison.Ordinal));
        Assert.Contains("R-hat is 3.433", Message(parted, "chains-disagree"), StringComparison.Ordinal);
        Assert.Equal(0.51, parted.Estimates[0].StandardError!.Value, 0.05);
    }

    [Fact]
    public void A_slow_part_under_noise_is_covered_by_the_calibrated_interval()
    {
        string text = File.ReadAllText(PathOf("slow-plus-noise.json"))
            .Replace("\"runs\":400", "\"kind\":\"campaign\",\"runs\":64", StringComparison.Ordinal)
            .Replace("\"replicates\":1000", "\"replicates\":200,\"calibrate\":true", StringComparison.Ordinal);

        var result = (CampaignResult)
            new LocalRunner().Run(JobPlan.Create(JabJson.ReadRequest(text), null).Start(), TestContext.Current.CancellationToken);

        // The full study gives 0.93, and the block bootstrap 0.58. This is four Monte Carlo errors below the first.
        CampaignMeasure coverage = result
            .Cells[0]
            .Measures.Single(figure => figure is { Quantity: "calibrated interval", Measure: "coverage" });
        Assert.InRange(coverage.Value!.Value, 0.8, 1);
    }

    private static string PathOf(string file) => Path.Combine(Repository.Root, "tests", "inputs", file);

    private static DataSet Read(string file, params string[] columns) =>
        Files.Read(
            File.ReadAllBytes(PathOf(file)),
            new ReadOptions { Columns = columns, Statistic = columns.Length > 1 ? "ols" : "mean" }
        );

    private static RunResult Run(DataSet data, RunRequest request) =>
        Jab.Run(data, request, null, TestContext.Current.CancellationToken);

    private static string Message(RunResult result, string code) =>
        Assert.Single(result.Warnings, warning => warning.Code == code).Message;

    private static int Advised(RunResult result, string code, string option) =>
        int.Parse(Regex.Match(Message(result, code), $@"{option}(\d+)").Groups[1].Value, CultureInfo.InvariantCulture);
}
