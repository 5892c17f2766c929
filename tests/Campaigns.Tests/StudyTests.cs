namespace JabCluster.Campaigns.Tests;

/// <summary>The published campaigns with fewer runs, against printed values and against those of separate programs.</summary>
public class StudyTests
{
    [Fact]
    public void Lahiri_table_1_has_the_independent_variances()
    {
        (string Model, int N, double[] Variances)[] independent =
        [
            ("I", 125, [2.70e-4, 2.02e-3, 3.19e-3]),
            ("II", 125, [2.68e-4, 1.99e-3, 3.17e-3]),
            ("III", 125, [2.65e-4, 1.93e-3, 2.97e-3]),
            ("IV", 125, [3.28e-4, 5.20e-3, 2.79e-3]),
            ("I", 800, [2.54e-4, 1.69e-3, 2.13e-3]),
            ("II", 800, [2.50e-4, 1.69e-3, 2.15e-3]),
            ("III", 800, [2.53e-4, 1.68e-3, 2.13e-3]),
            ("IV", 800, [2.67e-4, 2.17e-3, 1.97e-3]),
        ];
        CampaignResult result = (Study.Published("lahiri-table-1") with { Runs = 600, TruthSeries = 8 }).Run();
        foreach ((string model, int n, double[] variances) in independent)
        {
            Assert.All(result.Show!.Quantities!.Zip(variances), pair =>
                result.Cell(model, n, "bootstrap").Find(pair.First, "variance").IsNear(pair.Second, 0.02 * pair.Second)
            );
        }
    }

    [Fact]
    public void Lahiri_table_2_has_the_independent_raw_jab_variances()
    {
        CampaignResult result = Smaller("lahiri-table-2", "II", 125, analysis => analysis.Runs is null ? 40 : 200);

        // From tests/references/lahiri_table_2.py, on 2,000 data sets.
        (string Constant, double Mean, double Error)[] independent =
        [
            ("0.1", 8.48e-3, 3.5e-5),
            ("0.5", 1.546e-2, 8e-5),
            ("1", 4.17e-2, 2.3e-4),
        ];
        foreach ((string constant, double mean, double error) in independent)
        {
            result.Cell("II", 125, $"reuse deleteConstant={constant}").Find("cdf:0 raw-jab-variance", "mean").IsNear(mean, error);
        }
    }

    [Fact]
    public void The_corrected_jab_estimates_the_variance_of_the_ideal_bootstrap()
    {
        // By exact inversion (tests/references/ideal_variance.py), for the cdf at 0.
        const double Ideal = 2.11e-5;
        const double IdealError = 1.9e-7;
        CampaignResult result = Smaller("ideal-jab", "II", 125, analysis => analysis.Name == "other" ? 100 : 400);

        result.Cell("II", 125, "exact").Find("cdf:0", "ideal-variance").IsNear(Ideal, IdealError, largestError: Ideal / 6);
        result.Cell("II", 125, "exact").Find("cdf:0 jab-variance", "mean").IsNear(Ideal, IdealError);
        result.Cell("II", 125, "edgeworth").Find("cdf:0 jab-variance", "mean").IsNear(Ideal, IdealError);
        Assert.InRange(
            result.Cell("II", 125, "other deleteConstant=0.1").Find("cdf:0 jab-variance", "mean").Value!.Value / Ideal,
            0.18,
            0.51
        );
    }

    [Fact]
    public void Kunsch_table_1_has_the_printed_means()
    {
        CampaignResult result = (Study.Published("kunsch-table-1") with { Runs = 200 }).Run();
        result.Cell("AR 0.2", 100, "jackknife, 20% blockLength=7").Find("scaled-variance", "mean").IsNear(3.1, 0.07);
        result.Cell("AR 0.8", 100, "jackknife, 20% blockLength=10").Find("scaled-variance", "mean").IsNear(43, 1.7);
        result.Cell("AR 0.8", 100, "jackknife, 20% blockLength=16").Find("scaled-variance", "mean").IsNear(53, 2.5);
    }

    [Fact]
    public void Kunsch_table_3_has_the_printed_spreads()
    {
        CampaignResult result = (Study.Published("kunsch-table-3") with { Runs = 300, TruthSeries = 8 }).Run();
        (string Method, string Quantity, double Spread)[] printed =
        [
            ("method 1", "ar1 standard-error", 0.0081),
            ("method 2", "ar2 standard-error", 0.0107),
            ("method 3", "estimate", 0.0055),
            ("method 1", "ar1 standard-error minus method 2", 0.0086),
            ("method 1", "ar2 standard-error minus method 3", 0.0059),
        ];

        // A spread from 200 runs has an error of a twentieth of itself.
        Assert.All(printed, row =>
            result.Cell("AR(2)", 120, row.Method).Find(row.Quantity, "sd").IsNear(row.Spread, row.Spread / 20)
        );
        result.Cell("AR(2)", 120, "method 1").Find("ar1 standard-error", "mean").IsNear(0.068, 0.0006);
    }

    [Fact]
    public void Kunsch_table_4_has_the_printed_means()
    {
        CampaignResult result = Smaller("kunsch-table-4", "MA 0.8", 192, _ => 200);
        (string Analysis, double Mean, double Error)[] printed =
        [
            ("jackknife, 1", 0.0637, 0.0003),
            ("jackknife, 4", 0.0539, 0.0005),
            ("influence, 1", 0.0629, 0.0003),
            ("influence, 4", 0.0524, 0.0004),
            ("bootstrap blockLength=1", 0.0634, 0.0005),
            ("bootstrap blockLength=3", 0.0549, 0.0004),
            ("subseries blockLength=8", 0.0568, 0.0006),
        ];
        Assert.All(printed, row =>
            result.Cell("MA 0.8", 192, row.Analysis).Find("ar1 standard-error", "mean").IsNear(row.Mean, row.Error)
        );
        result.Cell("MA 0.8", 192, "asymptotic").Find("estimate", "mean").IsNear(0.0631, 0.0001);
    }

    [Fact]
    public void Kunsch_table_5_has_the_printed_shapes()
    {
        CampaignResult result = (Study.Published("kunsch-table-5") with { Runs = 300 }).Run();
        foreach (
            (int cell, double skewness, double skewnessError, double kurtosis, double kurtosisError) in new[]
            {
                (0, -0.17, 0.013, 0.18, 0.016),
                (1, -0.39, 0.016, 0.39, 0.025),
                (2, -0.51, 0.019, 0.50, 0.035),
            }
        )
        {
            result.Cells[cell].Find("bootstrap-skewness", "mean").IsNear(skewness, skewnessError);
            result.Cells[cell].Find("bootstrap-kurtosis", "mean").IsNear(kurtosis, kurtosisError);
        }
    }

    [Fact]
    public void The_default_interval_meets_its_coverage_targets()
    {
        CampaignRequest request = Study.Published("coverage") with
        {
            Runs = 400,
            TruthSeries = 8,
            Analyses = [new()],
            Show = null,
        };
        Assert.All(request.Run().Cells, cell =>
        {
            double slack = 3 * Math.Sqrt(0.92 * 0.08 / cell.Runs);
            Assert.InRange(
                cell.Find("studentized interval", "coverage").Value!.Value,
                (cell.N == 800 ? 0.93 : 0.90) - slack,
                0.99
            );
        });
    }

    /// <summary>One model and size of a published campaign.</summary>
    private static CampaignResult Smaller(string name, string model, int n, Func<CampaignAnalysis, long> runs)
    {
        CampaignRequest whole = Study.Published(name);
        return (
            whole with
            {
                Sizes = [n],
                Models = [whole.Models.Single(candidate => candidate.Name == model)],
                Analyses =
                [
                    .. whole
                        .Analyses.Where(analysis => analysis.Sizes?.Contains(n) != false)
                        .Select(analysis => analysis with { Runs = runs(analysis) }),
                ],
                TruthSeries = 8,
            }
        ).Run();
    }
}
