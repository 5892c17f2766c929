using JabCluster.Statistics.Campaigns;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Tests;

/// <summary>Any formula, request or campaign file gives a result or a refusal.</summary>
public class RequestFuzzTests
{
    // A job that asks for more work is only planned.
    private const double MostSeconds = 0.02;

    private static readonly DataSet Pair = new([
        new DataColumn("x", Series.Autoregressive(48, 0.5, seed: 1)),
        new DataColumn("y", Series.Autoregressive(48, 0.2, seed: 2)),
    ]);

    private static readonly string[] FormulaTokens =
    [
        .. "( ) , ` ^ ** * / - + < >= == : x y z mean( lag( exp( log( sqrt( abs( ^x ^0 /0 *0 \0 \n é 😀".Split(' '),
        .. BuiltInStatistic.Spellings.Select(name => name.Split(':')[0]),
    ];

    private static readonly string[] JsonTokens =
    [
        .. """{ } [ ] , : " null true [] {} [null] "" \ud800 \u0000 \n /* // 😀 auto x y""".Split(' '),
        .. FormulaTokens,
        .. new[]
        {
            typeof(RunRequest),
            typeof(VarianceRequest),
            typeof(CampaignRequest),
            typeof(CampaignAnalysis),
            typeof(CampaignModel),
        }.SelectMany(StrictJson.Keys),
        .. OptionNames.All<Scheme>(),
        .. OptionNames.All<JabMethod>(),
        .. OptionNames.All<IntervalMethod>(),
        .. OptionNames.All<VarianceMethod>(),
        .. OptionNames.All<BlockLengthSelector>(),
    ];

    [Fact]
    public void Formulas() =>
        new Fuzzer
        {
            Cases = 1_500,
            Tokens = FormulaTokens,
            IsRefusal = IsRefusal,
        }.OnText(
            [
                "mean(x*lag(x,1))/mean(x^2)",
                "sqrt(mean(x^2) - mean(x)^2) + 1.5e0",
                "sharpe(x)-sharpe(y)",
                "quantile:0.9(x) - quantile(y, 0.25)",
                "log(mean(exp(-abs(`x`)) * (y >= 0.5)))",
                "correlation(x, lag(y, 2)) ** 2 / trimmed-mean:0.1(x + 3)",
                "autocorrelation:2(x) * median(y^2)",
            ],
            formula =>
                PlanAndRun(
                    new RunRequest
                    {
                        Statistic = formula,
                        Replicates = 64,
                        BlockLength = 3,
                        Jab = JabMethod.Off,
                        Calibrate = false,
                    },
                    Pair
                )
        );

    [Fact]
    public void Requests() =>
        new Fuzzer
        {
            Cases = 1_500,
            Tokens = JsonTokens,
            IsRefusal = IsRefusal,
        }.OnText(
            [
                """{"kind":"run","column":["x"],"replicates":64,"blockLength":3,"level":0.9,"null":0.1,"side":"lower"}""",
                """{"kind":"run","column":["x"],"replicates":64,"target":["cdf:0","quantile:0.9"],"jab":"coupled","delete":4}""",
                """{"kind":"run","statistic":"ols","replicates":64,"scheme":"circular","interval":["bca"],"seed":5}""",
                """{"kind":"run","statistic":"trend","column":["x"],"replicates":64,"burnIn":4,"period":4,"calibrate":false}""",
                """{"kind":"run","statistic":"sharpe","column":["y"],"annualize":12,"precision":0.5,"maxReplicates":20000}""",
                """{"kind":"run","statistic":"drawdown(x/100)","replicates":64,"horizon":20,"blockLength":4}""",
                """{"kind":"run","statistic":"shortfall:0.25","column":["x"],"replicates":64,"scheme":"wild"}""",
                """{"kind":"variance","statistic":"ar:2","column":["x"],"weights":[0.5,1,0.5]}""",
                """{"kind":"variance","column":["x"],"method":"influence","lagWeights":[1,0.5]}""",
                """{"kind":"variance","column":["x"],"method":"truncated","truncate":2.5,"replicates":64,"resampleSize":24}""",
                """{"kind":"block-length","statistic":"quantile:0.5","column":["y"],"method":"hhj","replicates":64}""",
            ],
            json => PlanAndRun(JabJson.ReadRequest(json), Pair)
        );

    [Fact]
    public void Campaign_files() =>
        new Fuzzer
        {
            Cases = 1_000,
            Tokens = JsonTokens,
            IsRefusal = IsRefusal,
        }.OnText(
            [
                """
                { "seed": 1, "runs": 3, "sizes": [20, 30], // a comment
                  "models": [{ "name": "a", "ar": [0.5], "ma": 0.2, "innovations": "t:5", "mean": 1, "scale": 2 }],
                  "analyses": [{ "name": "b", "replicates": 32, "grid": { "blockLength": [2, 3] }, "shape": true },] }
                """,
                """
                { "runs": 3, "sizes": 24, "truthSeries": 32, "show": { "measures": ["mean"] },
                  "models": [{ "garch": { "omega": 0.1, "alpha": 0.1, "beta": 0.8 }, "transform": "x^2 + y*(x<0)",
                    "truth": [{ "value": 1, "n": 24 }] }],
                  "analyses": [{ "name": "j", "kind": "variance", "blockLength": 2 },
                    { "name": "k", "kind": "variance", "runs": 2, "reference": "j", "compare": [{ "with": "j" }] }] }
                """,
                """
                { "runs": 2, "sizes": [30], "models": [{ "innovations": "contaminated:0.1:9",
                    "columns": [{ "name": "u", "formula": "x" }, { "name": "v", "formula": "lag(x,1) + z" }] }],
                  "analyses": [{ "kind": "block-length", "statistic": "correlation", "sizes": [30] }] }
                """,
            ],
            text => PlanAndRun(CampaignRequest.Parse(text), data: null)
        );

    private static bool IsRefusal(Exception problem) => problem is JabInputException;

    private static void PlanAndRun(JobRequest request, DataSet? data)
    {
        var plan = JobPlan.Create(request, data);
        if (plan.EstimatedSeconds <= MostSeconds)
        {
            // JSON has no NaN, so writing the result shows that it holds none.
            Assert.NotEmpty(JabJson.Write(new LocalRunner { Threads = 1 }.Run(plan.Start())));
        }
    }
}
