namespace JabCluster.Campaigns.Tests;

/// <summary>Short ways to write, run and read a campaign. In its JSON, single quotes stand for double ones.</summary>
internal static class Study
{
    public static string Text(string models, string analyses, long runs = 100, int n = 50, string more = "") =>
        $"{{ 'runs': {runs}, 'sizes': [{n}], 'models': [{models}], 'analyses': [{analyses}], {more} }}".Replace('\'', '"');

    public static CampaignRequest Of(string models, string analyses, long runs = 100, int n = 50, string more = "") =>
        CampaignRequest.Parse(Text(models, analyses, runs, n, more));

    public static string PathOf(string name) => Path.Combine(Repository.Root, "campaigns", name);

    public static CampaignRequest Published(string name) => CampaignRequest.Parse(File.ReadAllText(PathOf(name + ".json")));

    public static CampaignResult Run(
        this CampaignRequest request,
        int threads = 2,
        Action<RunValue>? eachValue = null,
        StatisticRegistry? statistics = null
    ) =>
        (CampaignResult)
            new LocalRunner { Threads = threads }.Run(
                new Campaign(request, statistics).Start(null, eachValue).State,
                TestContext.Current.CancellationToken
            );

    public static CampaignCell Cell(this CampaignResult result, string model, int n, string analysis) =>
        result.Cells.Single(cell => (cell.Model, cell.N, cell.Analysis) == (model, n, analysis));

    public static CampaignMeasure Find(this CampaignCell cell, string quantity, string measure) =>
        cell.Measures.Single(found => (found.Quantity, found.Measure) == (quantity, measure));

    /// <summary>Within four standard errors: the measure's own and the expected value's together.</summary>
    /// <param name="measure">What the campaign gave.</param>
    /// <param name="expected">The independent value.</param>
    /// <param name="expectedError">Its standard error.</param>
    /// <param name="largestError">Without a bound, any inflated error bar would pass. Default: a tenth of the value.</param>
    public static void IsNear(
        this CampaignMeasure measure,
        double expected,
        double expectedError = 0,
        double? largestError = null
    )
    {
        double bound = largestError ?? Math.Abs(expected) / 10;
        Assert.True(measure.MonteCarloError <= bound, $"The error of {measure} is over {bound}.");
        double error = double.Hypot(measure.MonteCarloError!.Value, expectedError);
        Assert.True(
            Math.Abs(measure.Value!.Value - expected) <= 4 * error,
            $"{measure} is not near {expected} ± {expectedError}."
        );
    }
}
