using static JabCluster.Statistics.Tests.Faults;

namespace JabCluster.Statistics.Tests;

public class RHatTests
{
    private static readonly RunRequest Quick = new()
    {
        Replicates = 200,
        Jab = JabMethod.Off,
        Calibrate = false,
    };
    private static readonly double[] Dax = Repository.Column("returns.csv", "dax");

    // From tests/references/r_hat.py, with ArviZ 1.3.0.
    [Theory]
    [InlineData("plain", 1.036704461906)]
    [InlineData("odd", 1.016783971598)]
    [InlineData("shifted", 1.161616753872)]
    [InlineData("wide", 1.210136568655)]
    [InlineData("tied", 1.022505374743)]
    public void It_is_that_of_ArviZ(string name, double expected)
    {
        double[][] four = [.. Dax[..400].Chunk(100)];
        double mean = Dax.Average();
        double sd = Math.Sqrt(Dax.Average(value => (value - mean) * (value - mean)));
        double[][] chains = name switch
        {
            "odd" => [.. Dax[..153].Chunk(51)],
            "shifted" => [.. four[..3], four[3].Plus(_ => sd)],
            "wide" => [.. four[..3], [.. four[3].Select(value => 4 * value)]],
            "tied" => [.. four.Select(chain => Array.ConvertAll(chain, value => (double)Math.Sign(value)))],
            _ => four,
        };

        Checks.Close(expected, RHatOf(DataSet.OfChains(chains)), 1e-11);
    }

    [Fact]
    public void Unequal_chains_count_by_their_rows() =>
        Checks.Close(
            1.059676266114,
            RHatOf(DataSet.OfChains([Dax[..200], Dax[200..251], [.. Dax[251..281].Select(value => 3 * value)]])),
            1e-11
        );

    [Fact]
    public void One_series_has_none() => Assert.Null(RHatOf(Series.Of(Dax)));

    [Fact]
    public void It_is_the_largest_over_the_columns_and_that_of_a_regressions_residuals()
    {
        double[] x = Noise(400, 1).Plus(row => row < 200 ? 0 : 5);
        DataSet data = new DataSet([new("y", Noise(400, 2).Plus(row => 2 * x[row])), new("x", x)]).WithChains([
            new("a", 200),
            new("b", 200),
        ]);
        double? Of(string statistic, params string[] columns) =>
            RHatOf(data, Quick with { Statistic = statistic, Columns = columns });

        Assert.Equal(Math.Max(Of("mean", "x")!.Value, Of("mean", "y")!.Value), Of("correlation"));
        Assert.InRange(Of("correlation")!.Value, 1.5, 2);
        Assert.InRange(Of("ols")!.Value, 0.99, 1.03);
    }

    [Theory]
    [InlineData(0, 12)]
    [InlineData(0.9, 100)]
    public void Chains_that_do_not_overlap_disagree_however_short(double coefficient, int rows) =>
        DataSet
            .OfChains([Series.Autoregressive(rows, coefficient, 1), Series.Autoregressive(rows, coefficient, 2).Plus(_ => 30)])
            .OnlyWarning("chains-disagree");

    [Fact]
    public void Where_it_has_no_value_a_warning_says_why()
    {
        RunResult frozen = DataSet.OfChains([new double[20], new double[20].Plus(_ => 0.1)]).Run(Quick);
        RunResult brief = DataSet.OfChains([Noise(3), Noise(30)]).Run(Quick);

        Assert.Equal((null, null), (frozen.Estimates[0].RHat, brief.Estimates[0].RHat));
        Assert.Contains("R-hat is infinite", frozen.Warning("chains-disagree"), StringComparison.Ordinal);
        Assert.Contains("R-hat needs", brief.Warning("no-value"), StringComparison.Ordinal);
    }

    [Fact]
    public void Slow_chains_that_agree_pass_the_bar_by_chance_and_get_only_a_note()
    {
        string[] codes =
        [
            .. Enumerable
                .Range(0, 100)
                .SelectMany(run =>
                    DataSet
                        .OfChains([.. Enumerable.Range(4 * run, 4).Select(seed => Series.Autoregressive(200, 0.9, seed))])
                        .Screened()
                )
                .Select(warning => warning.Code),
        ];

        Assert.InRange(codes.Count(code => code == "r-hat-high"), 55, 100);
        Assert.InRange(codes.Count(code => code == "chains-disagree"), 0, 5);
    }

    private static double? RHatOf(DataSet data, RunRequest? request = null) => data.Run(request ?? Quick).Estimates[0].RHat;
}
