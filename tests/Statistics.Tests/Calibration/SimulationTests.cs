using JabCluster.Statistics.Jobs;
using MathNet.Numerics.Statistics;

namespace JabCluster.Statistics.Tests;

public class SimulationTests
{
    /// <summary>The vector kernel against the plain generator, the statistic bound afresh, and a plain sum of cosines.</summary>
    [Theory]
    [InlineData("mean")]
    [InlineData("kurtosis")]
    [InlineData("autocorrelation:3")]
    [InlineData("ar:2")]
    [InlineData("correlation")]
    [InlineData("ols")]
    [InlineData("autocorrelation:3", true)]
    [InlineData("ols", true)]
    [InlineData("sharpe(x) - autocovariance(y - lag(x, 2), 1) + mean(x < y)", true)]
    [InlineData("sharpe(x) - autocovariance(y - lag(x, 2), 1) + mean(x < y)")]
    public void The_kernel_gives_each_series_the_estimate_and_error_that_plain_code_gives(
        string statistic,
        bool isChained = false
    )
    {
        DataSet pair = new([
            .. Series
                .Load("returns.csv", "dax", "ftse")
                .Columns.Zip(["x", "y"], (column, name) => new DataColumn(name, column.Values[..301])),
        ]);
        pair = pair.WithChains(isChained ? [new("a", 150), new("b", 11), new("c", 140)] : []);
        bool takesOne = statistic is "mean" or "kurtosis" or "autocorrelation:3" or "ar:2";
        BoundStatistic bound = BoundStatistic.Of(
            new RunRequest { Statistic = statistic, Columns = takesOne ? ["x"] : null },
            pair,
            null
        );
        var smooth = (SmoothFunctional)bound.Functional;
        var cosines = new CosineError(smooth.Chains, 7);
        var simulation = new Simulation(
            SieveModel.Fit(bound.Columns, isCautious: true),
            smooth,
            cosines,
            [.. smooth.Components.Select((_, i) => 7 - i)],
            5
        );

        foreach (LaneWidth width in Enum.GetValues<LaneWidth>().Where(width => width <= LaneWidths.Widest))
        {
            FoldStep step = simulation.Step(24, Planner.Fresh());
            step.RunHere(new ShardContext(width, TestContext.Current.CancellationToken));
            for (int number = 0; number < 24; number++)
            {
                double[][] series = simulation.Model.Simulate(5, Purpose.Calibration, number, pair.ChainSet);
                Functional afresh = new DataSet([.. bound.Columns.Select((column, i) => new DataColumn(column.Name, series[i]))])
                    .WithChains(pair.Chains)
                    .Bind(statistic);
                for (int i = 0; i < smooth.Components.Count; i++)
                {
                    SimulatedEstimates simulated = simulation.Read(step.Total, i);
                    Checks.Close(
                        afresh.Components[i].ToData(afresh.Estimate[i]),
                        smooth.Components[i].ToData(simulated.Estimates[number]),
                        1e-8
                    );
                    Checks.Close(
                        afresh.Components[i].Scale * cosines.Of(afresh.InfluenceValues[i], 7 - i),
                        smooth.Components[i].Scale * simulated.Errors[number],
                        1e-8
                    );
                }
            }
        }
    }

    [Fact]
    public void With_a_segment_for_each_row_the_error_is_the_textbook_sum_of_cosines()
    {
        double[] rows = Series.Autoregressive(20, 0.5, seed: 3);
        double Projection(int j) =>
            Math.Sqrt(2.0 / 20) * rows.Select((value, t) => value * Math.Cos(Math.PI * j * (t + 0.5) / 20)).Sum();

        Checks.Close(
            Math.Sqrt(Enumerable.Range(1, 5).Average(j => Math.Pow(Projection(j), 2)) / 20),
            new CosineError(ChainSet.One(20), 5).Of(rows, 5),
            1e-12
        );
    }

    [Theory]
    [InlineData(new[] { 0.8 }, 0)]
    [InlineData(new[] { 0.92 }, 0.7)]
    [InlineData(new[] { 1.3, -0.6, 0.1 }, 0)]
    public void A_models_variance_and_autocorrelation_time_are_those_of_its_impulse_response(double[] ar, double ma)
    {
        var model = new Arma(ar, ma);
        double[] response = new double[2000];
        response[0] = 1;
        for (int t = 1; t < response.Length; t++)
        {
            response[t] = (t == 1 ? -ma : 0) + ar.Take(t).Select((weight, i) => weight * response[t - 1 - i]).Sum();
        }

        double variance = response.Sum(weight => weight * weight);
        Checks.Close(variance, model.VarianceRatio, 1e-10);
        Checks.Close(Math.Pow(response.Sum(), 2) / variance, model.AutocorrelationTime, 1e-10);
        double Correlation(int lag) => response.Zip(response.Skip(lag), (early, late) => early * late).Sum() / variance;
        if (ar.Length == 1)
        {
            Checks.Close(
                1 + (2 * Enumerable.Range(1, 19).Sum(lag => (1 - (lag / 20.0)) * Correlation(lag))),
                model.AutocorrelationTimeWithin(20),
                1e-10
            );
        }
    }

    [Theory]
    [InlineData(0.0, 1000)]
    [InlineData(0.8, 2000)]
    [InlineData(-0.5, 1000)]
    [InlineData(0.99, 100_000)]
    public void The_autocorrelation_time_of_an_autoregression_is_its_closed_form(double coefficient, int rows)
    {
        double[] times =
        [
            .. Enumerable
                .Range(0, 30)
                .Select(seed =>
                    Series
                        .Of(Series.Autoregressive(rows, coefficient, seed))
                        .Variance(new VarianceRequest { Method = VarianceMethod.Influence, BlockLength = 2 })
                        .Estimates[0]
                        .AutocorrelationTime!.Value
                ),
        ];

        double exact = (1 + coefficient) / (1 - coefficient);
        Checks.WithinError(exact, times.Mean(), times.StandardDeviation() / Math.Sqrt(times.Length), exact / 20);
    }

    [Fact]
    public void A_regressor_that_is_time_stays_fixed()
    {
        double[] time = [.. Enumerable.Range(0, 60).Select(row => 1990.0 + row)];
        var model = SieveModel.Fit([new("y", Series.Autoregressive(60, 0.5, 1)), new("year", time)], isCautious: true);

        Assert.All(time.Zip(model.Simulate(1, Purpose.Sieve, 0, model.Chains)[1]), pair =>
            Checks.Close(pair.First, pair.Second, 1e-12)
        );
    }

    [Fact]
    public void The_sieve_gives_the_error_of_an_autoregressions_mean()
    {
        var request = new RunRequest
        {
            Scheme = Scheme.Sieve,
            Replicates = 400,
            Calibrate = false,
        };
        double[] errors =
        [
            .. Enumerable
                .Range(0, 20)
                .Select(seed =>
                    Series
                        .Of(Series.Autoregressive(1000, 0.7, seed))
                        .Run(request with { Seed = seed })
                        .Estimates[0]
                        .StandardError!.Value
                ),
        ];

        double exact = 1 / (0.3 * Math.Sqrt(1000));
        Checks.WithinError(exact, errors.Mean(), errors.StandardDeviation() / Math.Sqrt(errors.Length), exact / 25);
    }
}
