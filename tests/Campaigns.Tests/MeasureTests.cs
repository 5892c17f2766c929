using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace JabCluster.Campaigns.Tests;

public class MeasureTests
{
    private const string Cheap = "'kind': 'variance', 'method': 'influence', 'blockLength': 1";

    [Fact]
    public void Moments_merged_in_any_pieces_equal_those_of_the_whole_at_any_level()
    {
        for (int seed = 1; seed <= 50; seed++)
        {
            var random = new Random(seed);
            double level = seed % 2 == 0 ? 1e9 : 0;
            double[] x =
            [
                .. Enumerable.Range(0, random.Next(5, 200)).Select(_ => Math.Round(Exponential.Sample(random, 1) * 1024) / 1024),
            ];
            Moments merged = Moments.Of([]);
            foreach (double[] piece in x.Chunk(random.Next(1, 40)))
            {
                merged.Merge(
                    Moments.Read(
                        Moments
                            .Of([.. piece.Select(value => new Observation(default, level + value, level - (2 * value)))])
                            .Write()
                    )
                );
            }

            double mean = x.Average(),
                n = x.Length;
            Assert.Equal(mean, merged.Mean.Value - level, 1e-6);
            Assert.Equal(x.Variance(), merged.Variance.Value, 1e-9);
            Assert.Equal(4 * x.Variance(), merged.ParentVariance.Value, 1e-9);
            Assert.Equal(
                x.Select(value => (value - mean) * (value - mean)).StandardDeviation() / Math.Sqrt(n) * n / (n - 1),
                merged.ErrorOf(merged.Variance),
                1e-9
            );
            Assert.Equal(0, merged.ErrorOf(merged.ParentVariance / merged.Variance), 1e-6);
        }
    }

    [Fact]
    public void Measures_equal_plain_formulas_on_the_runs_one_by_one()
    {
        const double Truth = 5,
            Runs = 300;
        List<RunValue> values = [];
        CampaignCell cell = Study
            .Of(
                "{ 'ar': 0.5, 'mean': 5 }",
                "{ 'replicates': 400, 'level': 0.8, 'jab': 'coupled', 'target': 'cdf:0' }",
                runs: 300,
                n: 40
            )
            .Run(eachValue: values.Add)
            .Cells[0];
        double[] Of(string quantity) =>
            [.. values.Where(value => value.Quantity == quantity).Select(value => value.Value!.Value)];
        void Check(string quantity, string measure, double value, double? error = null)
        {
            CampaignMeasure found = cell.Find(quantity, measure);
            Assert.Equal(value, found.Value!.Value, 1e-9 * Math.Abs(value));
            Assert.Equal(error ?? found.MonteCarloError!.Value, found.MonteCarloError!.Value, 1e-9 * found.MonteCarloError.Value);
        }

        void CheckMean(string quantity, string measure, IEnumerable<double> terms) =>
            Check(quantity, measure, terms.Average(), terms.StandardDeviation() / Math.Sqrt(Runs));
        void CheckShare(string measure, int count) =>
            Check("studentized interval", measure, count / Runs, Math.Sqrt(count * (Runs - count) / Runs) / Runs);

        (double[] estimates, double[] lower, double[] upper) = (
            Of("estimate"),
            Of("studentized interval lower"),
            Of("studentized interval upper")
        );
        CheckMean("estimate", "mean", estimates);
        CheckMean("estimate", "bias", estimates.Select(x => x - Truth));
        CheckMean("estimate", "mse", estimates.Select(x => (x - Truth) * (x - Truth)));
        CheckMean("studentized interval", "length", upper.Zip(lower, (high, low) => high - low));
        CheckShare("lower-miss", lower.Count(end => end > Truth));
        CheckShare("upper-miss", upper.Count(end => end < Truth));
        CheckShare("coverage", lower.Zip(upper).Count(ends => ends.First <= Truth && Truth <= ends.Second));
        Check("estimate", "variance", estimates.Variance());
        Check("estimate", "sd", estimates.StandardDeviation());
        Check("standard-error", "ratio", Of("standard-error").Average() / estimates.StandardDeviation());
        Check("scaled-variance", "bias", 40 * (Of("standard-error").Average(error => error * error) - estimates.Variance()));
        Check("cdf:0 raw-jab-variance", "ratio", Of("cdf:0 raw-jab-variance").Average() / Of("cdf:0").Variance());
        Assert.Equal(
            [0.8, 0.1],
            [cell.Find("studentized interval", "coverage").Nominal, cell.Find("studentized interval", "lower-miss").Nominal]
        );
    }

    [Fact]
    public void Monte_carlo_errors_match_the_spread_between_seeds()
    {
        const int Seeds = 100;
        CampaignRequest request = Study.Of(
            "{ 'innovations': 'exponential' }",
            $"{{ 'name': 'a', {Cheap}, 'compare': {{ 'with': 'b', 'quantity': 'standard-error' }} }}, {{ 'name': "
                + $"'b', 'kind': 'variance', 'method': 'influence', 'blockLength': 2 }}",
            runs: 150,
            n: 12
        );
        CampaignCell[] cells =
        [
            .. Enumerable.Range(1, Seeds).Select(seed => (request with { Seed = seed }).Run(threads: 1).Cells[0]),
        ];
        Assert.Equal(20, cells[0].Measures.Count);
        foreach (CampaignMeasure measure in cells[0].Measures)
        {
            CampaignMeasure[] repeats = Array.ConvertAll(cells, cell => cell.Find(measure.Quantity, measure.Measure));
            double[] figures = Array.ConvertAll(repeats, repeat => repeat.Value!.Value);
            double ratio = repeats.Select(repeat => repeat.MonteCarloError!.Value).RootMeanSquare() / figures.StandardDeviation();
            Assert.True(
                Math.Abs(Math.Log(ratio)) < 4 * Math.Sqrt((figures.Kurtosis() + 2) / (4 * Seeds)),
                $"The errors of {measure} are {ratio} times the spread."
            );
        }
    }

    [Fact]
    public void Normal_theory_gives_the_variance_estimate_and_the_coverage()
    {
        const int N = 10;
        CampaignResult result = Study
            .Of(
                "{ }",
                $"{{ {Cheap} }}, {{ 'scheme': 'iid', 'interval': 'normal', 'replicates': 1000, 'grid': {{ 'side': "
                    + $"['two-sided', 'lower', 'upper'] }} }}",
                runs: 1500,
                n: N
            )
            .Run();
        result.Cells[0].Find("scaled-variance", "mean").IsNear((N - 1.0) / N);
        result.Cells[0].Find("scaled-variance", "variance").IsNear(2 * (N - 1.0) / (N * N));
        result.Cells[0].Find("scaled-variance", "ratio").IsNear((N - 1.0) / N);
        double Below(double level) => StudentT.CDF(0, 1, N - 1, Normal.InvCDF(0, 1, level) * Math.Sqrt((N - 1.0) / N));
        result.Cells[1].Find("normal interval", "coverage").IsNear((2 * Below(0.975)) - 1);
        result.Cells[2].Find("normal interval", "coverage").IsNear(Below(0.95));
        result.Cells[3].Find("normal interval", "coverage").IsNear(Below(0.95));
    }

    [Fact]
    public void The_ideal_variance_is_free_of_the_replicates_noise()
    {
        // For the iid bootstrap of a normal mean, the ideal answer is s²/n, whose variance is 2(n − 1)/n⁴.
        CampaignCell cell = Study
            .Of("{ }", "{ 'scheme': 'iid', 'interval': 'normal', 'target': 'variance', 'replicates': 128 }", runs: 3000, n: 100)
            .Run()
            .Cells[0];
        cell.Find("variance", "ideal-variance").IsNear(2 * 99 / 1e8);
        Assert.True(cell.Find("variance", "variance").Value > 1.5 * 2 * 99 / 1e8);
    }

    [Fact]
    public void A_reference_lends_its_runs_to_the_simulated_variance()
    {
        CampaignResult result = Study
            .Of(
                "{ }",
                $"{{ 'name': 'few', {Cheap}, 'reference': 'many' }}, {{ 'name': 'many', {Cheap}, 'runs': 2000 }}",
                runs: 40
            )
            .Run();
        TrueValue truth = result.Cells[0].Truths.Single(found => found.Quantity == "standard-error");
        CampaignMeasure spread = result.Cells[1].Find("estimate", "sd");
        Assert.Equal("reference", truth.Source);
        Assert.Equal(spread.Value!.Value, truth.Value!.Value, 1e-12);
        Assert.Equal(spread.MonteCarloError!.Value, truth.MonteCarloError!.Value, 1e-12);
        Assert.Equal(
            double.Hypot(result.Cells[0].Find("standard-error", "mean").MonteCarloError!.Value, spread.MonteCarloError.Value),
            result.Cells[0].Find("standard-error", "bias").MonteCarloError!.Value,
            1e-12
        );
    }

    [Fact]
    public void Shape_finds_the_skewness_of_a_mean_of_exponentials()
    {
        // The mean of 16 has skewness 2/√16 and excess kurtosis 6/16; quadrature of the gamma law with clipping at 4 gives the
        // figures below.
        (double third, double fourth) = (0, 0);
        for (double x = 0.005; x < 80; x += 0.01)
        {
            double z = Math.Min((x - 16) / 4, 4),
                mass = 0.01 * Gamma.PDF(16, 1, x);
            (third, fourth) = (third + (mass * z * z * z), fourth + (mass * z * z * z * z));
        }

        CampaignCell cell = Study
            .Of(
                "{ 'innovations': 'exponential' }",
                "{ 'scheme': 'iid', 'interval': 'normal', 'replicates': 64, 'shape': true }",
                runs: 4000,
                n: 16
            )
            .Run()
            .Cells[0];
        cell.Find("estimate", "skewness").IsNear(third);
        cell.Find("estimate", "kurtosis").IsNear(fourth - 3, largestError: 0.11);
        Assert.InRange(
            cell.Find("estimate", "skewness").MonteCarloError!.Value,
            0.7 * Math.Sqrt(6 / 4000.0),
            1.5 * Math.Sqrt(6 / 4000.0)
        );
    }

    [Fact]
    public void Failed_runs_are_counted_with_their_reason_and_left_out()
    {
        // The autocorrelation is undefined when all six rows are equal.
        CampaignRequest request = Study.Of(
            "{ 'transform': 'x > 1', 'truth': { 'statistic': 'autocorrelation:1', 'value': 0 } }",
            $"{{ {Cheap}, 'statistic': 'autocorrelation:1' }}",
            runs: 1000,
            n: 6
        );
        CampaignResult result = request.Run();
        CampaignCell cell = result.Cells[0];
        double chance = Math.Pow(Normal.CDF(0, 1, 1), 6);
        Assert.Equal(1000 * chance, cell.Failed, 4 * Math.Sqrt(1000 * chance * (1 - chance)));
        RunNotice failure = Assert.Single(cell.Failures);
        Assert.Equal((1000, cell.Failed, 1000 - cell.Failed), (cell.Runs, failure.Runs, cell.Find("estimate", "mean").Runs));
        Assert.Contains(result.Warnings, warning => warning.Code == "failed-runs");

        (DataSet data, AnalysisRequest analysis) = new Campaign(request).Regenerate(1, failure.FirstRun);
        Assert.Equal(failure.Message, Assert.Throws<JabInputException>(() => JobPlan.Create(analysis, data)).Message);
    }

    [Fact]
    public void An_interval_without_an_end_is_not_counted_as_covering_or_missing()
    {
        CampaignResult result = Study
            .Of("{ 'innovations': 'exponential' }", "{ 'interval': 'bca', 'replicates': 100 }", runs: 200, n: 20)
            .Run();
        long undefined = result.Cells[0].RunWarnings.Single(warning => warning.Code == "bca-undefined").Runs;
        Assert.Equal(200 - undefined, result.Cells[0].Find("bca interval", "coverage").Runs);
        Assert.Contains(result.Warnings, warning => warning.Code == "missing-values");
    }

    [Fact]
    public void One_run_has_a_mean_and_says_why_it_has_no_error()
    {
        CampaignResult result = Study.Of("{ }", $"{{ {Cheap} }}", runs: 1).Run();
        Assert.NotNull(result.Cells[0].Find("estimate", "mean").Value);
        Assert.Null(result.Cells[0].Find("estimate", "mean").MonteCarloError);
        Assert.Null(result.Cells[0].Find("estimate", "variance").Value);
        Assert.Equal(["no-value", "few-runs"], result.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void A_selector_is_judged_against_the_best_length_in_the_file()
    {
        double best = Math.Cbrt(1.5 * Math.Pow(2 * 0.5 / 0.75, 2) * 5000);
        CampaignCell cell = Study
            .Of(
                $"{{ 'ar': 0.5, 'truth': {{ 'quantity': 'unrounded', 'value': {best} }} }}",
                "{ 'kind': 'block-length' }",
                runs: 60,
                n: 5000
            )
            .Run()
            .Cells[0];
        Assert.Equal(cell.Find("unrounded", "mean").Value!.Value - best, cell.Find("unrounded", "bias").Value!.Value, 1e-9);
        Assert.InRange(cell.Find("block-length", "mean").Value!.Value, 0.8 * best, 1.2 * best);
    }
}
