namespace JabCluster.Statistics.Tests;

public class TailStatisticTests
{
    private static readonly DataSet Dax = Series.Load("returns.csv", "dax");

    [Theory]
    [InlineData("shortfall:0.2", -5)]
    [InlineData("shortfall:0.3", (-5 - 1) / 1.5)]
    [InlineData("shortfall:1", 0.2)]
    [InlineData("shortfall(x, 0.4) - shortfall:0.2(2*x)", -3.5 + 10)]
    public void A_shortfall_counts_the_row_on_its_edge_in_part(string statistic, double expected) =>
        Checks.Close(expected, ValueOf(Series.Of(3, -2, 1, -5, 4), statistic), 1e-14);

    [Theory]
    [InlineData("sortino")]
    [InlineData("sortino(100*x)")]
    public void Sortino_is_the_mean_over_the_root_mean_square_loss(string statistic)
    {
        double[] x = Dax.Values();

        Checks.Close(
            x.Average() / Math.Sqrt(x.Average(value => Math.Pow(Math.Min(value, 0), 2))),
            ValueOf(Dax, statistic),
            1e-12
        );
    }

    [Theory]
    [InlineData("shortfall:0.05")]
    [InlineData("sortino")]
    public void Influence_values_are_the_slopes_in_the_weights(string name)
    {
        const double Step = 1e-4;
        Functional statistic = Dax.Bind(name);
        int n = statistic.SampleSize;
        double Moved(int row, double by) => statistic.ValuesAt([.. Enumerable.Range(0, n).Select(t => t == row ? 1 + by : 1)])[0];

        Assert.All(Enumerable.Range(20, 40), row =>
            Checks.Close(n * (Moved(row, Step) - Moved(row, -Step)) / (2 * Step), statistic.InfluenceValues[0][row], 1e-5, 1e-6)
        );
    }

    [Fact]
    public void Sortino_is_undefined_on_a_resample_without_a_loss()
    {
        const int Replicates = 10_000;
        double chance = Math.Pow(5 / 6.0, 6);
        var request = new RunRequest
        {
            Statistic = "sortino",
            Scheme = Scheme.Iid,
            Jab = JabMethod.Off,
            Replicates = Replicates,
        };

        long undefined = Series.Of(0.3, 0, -0.1, 0.7, 0, 0.1).Run(request).Estimates[0].UndefinedReplicates;

        Checks.Close(chance * Replicates, undefined, 0, 4 * Math.Sqrt(Replicates * chance * (1 - chance)));
    }

    [Fact]
    public void Sortino_of_prices_is_refused() =>
        Assert.Contains("LogReturn", Series.Nile.Refusal(new RunRequest { Statistic = "sortino" }), StringComparison.Ordinal);

    [Theory]
    [InlineData("shortfall:0.05", null)]
    [InlineData("shortfall:0.95", "write shortfall:0.05")]
    [InlineData("shortfall:0.001", "5,000 rows or more")]
    public void A_shortfall_is_studentized_and_calibrated_and_warns_of_an_odd_share(string statistic, string? advice)
    {
        RunResult result = Dax.Run(
            new RunRequest
            {
                Statistic = statistic,
                Jab = JabMethod.Off,
                Replicates = 100,
            }
        );

        Assert.Equal(IntervalMethod.Studentized, result.Estimates[0].Intervals[0].Method);
        Assert.NotNull(result.Estimates[0].Calibrated);
        Assert.Equal(advice is not null, result.Warnings.Any(warning => warning.Code == "tail-share"));
        Assert.True(advice is null || result.Warning("tail-share").Contains(advice, StringComparison.Ordinal));
    }

    private static double ValueOf(DataSet data, string name)
    {
        Functional statistic = data.Bind(name);
        return statistic.Components[0].ToData(statistic.Estimate[0]);
    }
}
