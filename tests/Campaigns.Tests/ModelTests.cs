using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace JabCluster.Campaigns.Tests;

public class ModelTests
{
    private const string Cheap = "{ 'kind': 'variance', 'method': 'influence', 'blockLength': 1 }";

    [Theory]
    [InlineData("normal")]
    [InlineData("t:3")]
    [InlineData("exponential")]
    [InlineData("contaminated:0.3:10")]
    [InlineData("cauchy")]
    public void Innovations_follow_their_law(string law)
    {
        double Cdf(double x) =>
            law switch
            {
                "normal" => Normal.CDF(0, 1, x),
                "t:3" => 0.5 + (((Math.Sqrt(3) * x / (3 + (x * x))) + Math.Atan(x / Math.Sqrt(3))) / Math.PI),
                "exponential" => 1 - Math.Exp(-(x + 1)),
                "cauchy" => 0.5 + (Math.Atan(x) / Math.PI),
                _ => (0.7 * Normal.CDF(0, 1, x)) + (0.3 * Normal.CDF(0, Math.Sqrt(10), x)),
            };
        double[] draws = [.. Series($"{{ 'innovations': '{law}' }}", 40_000).Order()];

        // Kolmogorov's statistic passes 1.95 once in a thousand.
        Assert.InRange(
            Math.Sqrt(draws.Length) * draws.Select((x, i) => Math.Abs(Cdf(x) - ((i + 0.5) / draws.Length))).Max(),
            0,
            1.95
        );
    }

    [Fact]
    public void An_arma_series_has_the_textbook_autocovariances()
    {
        const double Phi = 0.6,
            Theta = -0.3,
            Scale = 2;
        double[] x = Series($"{{ 'ar': {Phi}, 'ma': {Theta}, 'scale': {Scale}, 'mean': 100 }}", 200_000);
        double variance = Scale * Scale * (1 + (2 * Phi * Theta) + (Theta * Theta)) / (1 - (Phi * Phi)),
            first = Scale * Scale * (1 + (Phi * Theta)) * (Phi + Theta) / (1 - (Phi * Phi));
        double[] expected = [variance, first, Phi * first, Phi * Phi * first];

        // Bartlett's formula puts each standard error below 2·variance/√n.
        Assert.All(expected.Index(), lag =>
            Assert.Equal(
                lag.Item,
                x.Skip(lag.Index).Zip(x, (a, b) => (a - 100) * (b - 100)).Average(),
                8 * variance / Math.Sqrt(x.Length)
            )
        );
    }

    [Theory]
    [InlineData("{ 'ar': 0.99 }", 1 / (1 - (0.99 * 0.99)))]
    [InlineData("{ 'ar': [0, 0, 0, 0.9] }", 1 / 0.19)]
    [InlineData("{ 'ma': [1, 1, 1] }", 4)]
    public void The_very_first_row_has_the_stationary_variance(string model, double variance)
    {
        var campaign = new Campaign(Study.Of(model, Cheap, runs: 2000, n: 4));
        double[] firsts =
        [
            .. Enumerable.Range(1, 2000).Select(run => campaign.Regenerate(1, run).Data.Columns[0].Values.Span[0]),
        ];
        Assert.Equal(1, firsts.Variance() / variance, 4 * Math.Sqrt(2.0 / firsts.Length));
    }

    [Theory]
    [InlineData("normal")]
    [InlineData("contaminated:0.5:3")]
    public void Garch_has_its_variance_and_the_autocorrelation_of_its_squares(string law)
    {
        const double Alpha = 0.1,
            Beta = 0.7;
        double[] x = Series(
            $"{{ 'innovations': '{law}', 'garch': {{ 'omega': 0.6, 'alpha': {Alpha}, 'beta': {Beta} }} }}",
            400_000
        );
        double[][] stretches = [.. x.Select(value => value * value).Chunk(10_000)];
        void Check(double expected, Func<double[], double> figure) =>
            Assert.Equal(
                expected,
                stretches.Average(figure),
                4 * stretches.Select(figure).StandardDeviation() / Math.Sqrt(stretches.Length)
            );
        Check(3, squares => squares.Average());

        // Bollerslev (1988).
        Check(Alpha * (1 - (Alpha * Beta) - (Beta * Beta)) / (1 - (2 * Alpha * Beta) - (Beta * Beta)), squares =>
            Correlation.Pearson(squares[1..], squares[..^1])
        );
    }

    [Fact]
    public void A_model_is_refused_exactly_when_a_root_is_not_outside_the_unit_circle()
    {
        var random = new Random(5);
        int[] verdicts = new int[2];
        for (int trial = 0; trial < 400; trial++)
        {
            double[] ar = [.. Enumerable.Range(0, random.Next(1, 6)).Select(_ => (2.4 * random.NextDouble()) - 1.2)];
            double nearest = new Polynomial([1, .. ar.Select(coefficient => -coefficient)]).Roots().Min(root => root.Magnitude);
            if (Math.Abs(nearest - 1) > 1e-3)
            {
                Exception? refusal = Record.Exception(() => new ArmaProcess(new CampaignModel { Ar = ar }, "model"));
                Assert.Equal(nearest < 1, refusal is JabInputException);
                verdicts[refusal is null ? 0 : 1]++;
            }
        }

        Assert.All(verdicts, count => Assert.InRange(count, 100, 300));
    }

    [Fact]
    public void A_transform_acts_on_each_row_of_the_same_draws()
    {
        double[] w = Series("{ 'ar': 0.5 }", 100);
        Assert.Equal(
            w.Select(x => (x * x) + (x < 0 ? x : 0)),
            Series("{ 'ar': 0.5, 'transform': 'x^2 + x*(x<0)' }", 100),
            (a, b) => Math.Abs(a - b) < 1e-12
        );
    }

    [Theory]
    [InlineData(
        "'ar': [0.5, -0.3], 'ma': 0.4, 'mean': 3, 'scale': 2",
        "mean,variance,sd,sharpe,autocovariance:2,autocorrelation:1,ar:1,ar:3,quantile:0.9,gini-difference,median"
    )]
    [InlineData("'ar': 0.4, 'ma': -0.9, 'innovations': 'exponential'", "skewness,kurtosis,variance")]
    [InlineData("'ma': 0.5, 'innovations': 'contaminated:0.2:4', 'mean': -1", "kurtosis,variance,trimmed-mean:0.1")]
    [InlineData("'ar': 0.3, 'innovations': 't:12'", "kurtosis,variance")]
    [InlineData("'ar': 0.3, 'scale': 3, 'garch': { 'omega': 0.2, 'alpha': 0.1, 'beta': 0.6 }", "variance,autocorrelation:1")]
    public void Closed_forms_agree_with_the_statistic_on_long_series(string model, string statistics)
    {
        string analyses = string.Join(
            ',',
            statistics
                .Split(',')
                .Select(statistic =>
                    $"{{ 'name': '{statistic}', 'statistic': '{statistic}', 'kind': 'variance', 'method': "
                    + $"'bootstrap', 'replicates': 2, 'blockLength': 500 }}"
                )
        );
        foreach (CampaignCell cell in Study.Of($"{{ {model} }}", analyses, runs: 30, n: 10_000).Run().Cells)
        {
            TrueValue[] truths = [.. cell.Truths.Where(truth => truth.Quantity.EndsWith("estimate", StringComparison.Ordinal))];
            Assert.NotEmpty(truths);
            Assert.All(truths, truth => Assert.Equal("closed-form", truth.Source));
            Assert.All(truths, truth => cell.Find(truth.Quantity, "mean").IsNear(truth.Value!.Value));
        }
    }

    [Fact]
    public void A_simulated_truth_comes_with_its_error()
    {
        // For normal w with variance s², w² + w·(w<0) has mean s² − s/√(2π).
        TrueValue truth = Study.Of("{ 'ar': 0.6, 'transform': 'x^2 + x*(x<0)' }", Cheap).Run().Cells[0].Truths[0];
        Assert.Equal("simulation", truth.Source);
        Assert.InRange(truth.MonteCarloError!.Value, 1e-3, 4e-3);
        Assert.Equal((1.25 * 1.25) - (1.25 / Math.Sqrt(2 * Math.PI)), truth.Value!.Value, 4 * truth.MonteCarloError.Value);
    }

    [Fact]
    public void Columns_let_a_campaign_study_a_regression()
    {
        const string Model =
            "{ 'ar': 0.5, 'columns': [{ 'name': 'sales', 'formula': '1 + 2*x + y' }, { 'name': 'price', 'formula': 'x' }] }";
        CampaignCell cell = Study
            .Of(Model, "{ 'kind': 'variance', 'statistic': 'ols' }", runs: 200, more: "'truthSeries': 8")
            .Run()
            .Cells[0];
        cell.Find("price estimate", "mean").IsNear(2);
        cell.Find("intercept estimate", "mean").IsNear(1);
        cell.Find("price estimate", "bias").IsNear(0, largestError: 0.02);
    }

    [Fact]
    public void The_file_gives_truths_and_one_for_a_size_comes_first()
    {
        const string Model =
            "{ 'truth': [{ 'value': 7, 'n': 50 }, { 'value': 9 }, { 'quantity': 'scaled-variance', 'value': 2 }] }";
        CampaignResult result = (Study.Of(Model, Cheap) with { Sizes = [50, 60] }).Run();
        Assert.Equal(
            [7, 9],
            result.Cells.Select(cell =>
                Math.Round(cell.Find("estimate", "mean").Value!.Value - cell.Find("estimate", "bias").Value!.Value, 9)
            )
        );
        Assert.Contains(new TrueValue("scaled-variance", 2, 0, "file"), result.Cells[0].Truths);
        result.Cells[0].Find("scaled-variance", "ratio").IsNear(0.49);
    }

    [Theory]
    [InlineData("'innovations': 't:2'", "variance", "no-truth", false)]
    [InlineData("'innovations': 'cauchy'", "mean", "no-mean", true)]
    [InlineData("'innovations': 'cauchy', 'transform': 'x^2'", "mean", "unsettled-truth", true)]
    [InlineData("'transform': 'log(x + 3.5)'", "mean", "no-truth", false)]
    public void A_truth_that_does_not_exist_is_never_used_in_silence(
        string model,
        string statistic,
        string warning,
        bool hasCoverage
    )
    {
        CampaignResult result = Study
            .Of($"{{ {model} }}", $"{{ 'statistic': '{statistic}', 'replicates': 100 }}", runs: 30)
            .Run();
        Assert.Contains(warning, result.Warnings.Select(found => found.Code));
        Assert.Equal(hasCoverage, result.Cells[0].Find("studentized interval", "coverage").Value is not null);
        Assert.DoesNotContain("NaN", JabJson.Write(result), StringComparison.Ordinal);
    }

    private static double[] Series(string model, int n) =>
        new Campaign(Study.Of(model, Cheap, n: n)).Regenerate(1, 1).Data.Columns[0].Values.ToArray();
}
