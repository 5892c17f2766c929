namespace JabCluster.Campaigns.Tests;

public class ManySeriesTests
{
    private const string Equal = """{ "ar": 0.5, "columns": [{ "name": "m", "formula": "x + y", "copies": 12 }] }""";

    [Fact]
    public void Calibration_holds_the_size_that_the_published_confidence_set_exceeds()
    {
        const string Analyses = """
            { "kind": "compare", "better": "lower", "replicates": 199, "grid": { "calibrate": [true, false] } }
            """;

        CampaignResult result = Study.Of(Equal, Analyses, runs: 400, n: 150, more: """ "truthSeries": 8, """).Run();

        double threeErrors = 3 * Math.Sqrt(0.05 * 0.95 / 400);
        Assert.All(["step-down test", "superiority test", "confidence-set test"], test =>
            Assert.InRange(result.Cells[0].Find(test, "rejection").Value!.Value, 0.005, 0.05 + threeErrors)
        );
        Assert.InRange(result.Cells[0].Find("joint interval", "coverage").Value!.Value, 0.95 - threeErrors, 0.995);
        Assert.InRange(result.Cells[1].Find("confidence-set test", "rejection").Value!.Value, 0.15, 1);
    }

    [Fact]
    public void False_discoveries_are_held_to_their_rate()
    {
        const string Model = """
            { "columns": [{ "name": "null", "formula": "x", "copies": 15 }, { "name": "real", "formula": "x + 2", "copies": 5 }] }
            """;
        const string Analysis = """{ "kind": "each", "null": 0, "scheme": "iid" }""";

        CampaignCell cell = Study.Of(Model, Analysis, runs: 150, n: 60, more: """ "truthSeries": 8, """).Run().Cells[0];

        // For independent tests the rate is the level's complement times the share of true nulls.
        cell.Find("false discovery rate", "mean").IsNear(0.05 * 15 / 20, largestError: 0.01);
        cell.Find("share covered", "mean").IsNear(0.95);
        cell.Find("real estimate", "mean").IsNear(2);
    }
}
