namespace JabCluster.Campaigns.Tests;

/// <summary>Small parts of the coverage study, and the measures that it is read by.</summary>
public class CalibrationTests
{
    [Theory]
    [InlineData("mean")]
    [InlineData("sd")]
    [InlineData("median")]
    [InlineData("trimmed-mean:0.1")]
    public void The_calibrated_interval_covers_where_the_block_bootstraps_does_not(string statistic)
    {
        CampaignCell cell = Study
            .Of(
                "{ 'ar': [0.9] }",
                $"{{ 'statistic': '{statistic}', 'calibrate': true, 'replicates': 200, 'interval': ['percentile'] }}",
                runs: 600,
                n: 125
            )
            .Run()
            .Cells[0];

        cell.Find("calibrated interval", "coverage").IsNear(0.95, largestError: 0.012);
        Assert.InRange(cell.Find("percentile interval", "coverage").Value!.Value, 0.5, 0.85);
    }

    [Fact]
    public void For_independent_rows_it_is_neither_wide_nor_fretful()
    {
        CampaignCell cell = Study.Of("{ }", "{ 'calibrate': true, 'replicates': 512 }", runs: 1000, n: 125).Run().Cells[0];

        double student = 2 * 1.979 / Math.Sqrt(125);
        Assert.InRange(cell.Find("calibrated interval", "length").Value!.Value / student, 1, 1.2);
        Assert.InRange(cell.Find("calibrated interval", "warned").Value!.Value, 0, 0.05);
        cell.Find("calibrated standard-error", "ratio").IsNear(1);
    }

    [Fact]
    public void A_true_null_is_rejected_in_exactly_the_runs_that_miss()
    {
        List<RunValue> values = [];
        CampaignCell cell = Study
            .Of("{ 'ar': [0.7], 'ma': [-0.3] }", "{ 'calibrate': true, 'null': 0, 'level': 0.8, 'replicates': 100 }", runs: 300)
            .Run(eachValue: values.Add)
            .Cells[0];
        double[] Of(string quantity) =>
            [.. values.Where(value => value.Quantity == quantity).Select(value => value.Value!.Value)];

        double[] misses = Array.ConvertAll(Of("calibrated interval coverage"), covers => 1 - covers);
        Assert.Equal(misses, Of("test rejection"));
        Assert.Equal(
            misses.Zip(Of("calibrated interval warned"), (miss, warned) => miss * (1 - warned)),
            Of("calibrated interval silent-miss")
        );
        Assert.InRange(
            cell.Find("calibrated interval", "silent-miss").Value!.Value,
            0.001,
            cell.Find("test", "rejection").Value!.Value - 0.001
        );
        Assert.Equal(0.2, cell.Find("test", "rejection").Nominal);
    }

    [Fact]
    public void An_open_end_covers_and_is_counted()
    {
        CampaignCell cell = Study.Of("{ }", "{ 'statistic': 'quantile:0.01', 'calibrate': true, 'replicates': 100 }").Run().Cells[
            0
        ];

        Assert.Equal(
            (1, 0),
            (cell.Find("calibrated interval", "open").Value, cell.Find("calibrated interval", "lower-miss").Value)
        );
    }

    [Fact]
    public void It_is_off_unless_asked_for() =>
        Assert.DoesNotContain(Study.Of("{ }", "{ 'replicates': 100 }", runs: 5).Run().Cells[0].Measures, measure =>
            measure.Quantity.Contains("calibrated", StringComparison.Ordinal)
        );
}
