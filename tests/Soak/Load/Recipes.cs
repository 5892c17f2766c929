using JabCluster.Statistics.Campaigns;

namespace JabCluster.Soak;

/// <summary>The pool of jobs. Large shards wait before they compute, so their number sets a job's length.</summary>
internal sealed class Recipes(int seed)
{
    private static readonly DataSet Sunspots = Read("sunspots.csv", "sunspots");
    private static readonly DataSet Nile = Read("nile.csv", "flow");
    private static readonly DataSet Returns = Read("returns.csv", "dax", "ftse");
    private static readonly DataSet Simulated = Read("ar1-800.csv", "x");

    /// <summary>As small as a job can be. Their seeds differ, so that a result cannot pass for another job's.</summary>
    public IReadOnlyList<Recipe> Probes { get; } =
    [
        .. Enumerable
            .Range(0, 5)
            .Select(number => new Recipe(
                "probe",
                Run(seed + number, "mean", JabMethod.Off, 500) with
                {
                    Targets = ["variance"],
                    Intervals = [IntervalMethod.Normal],
                },
                Nile
            )),
    ];

    /// <summary>A few seconds each.</summary>
    public IReadOnlyList<Recipe> Short { get; } =
    [
        new("run", Run(seed, "mean", JabMethod.Exact), Simulated),
        new("run", Run(seed, "sd", JabMethod.Smoothed), Sunspots),
        new("run", Run(seed, "median", JabMethod.Reuse), Nile),
        new("run", Run(seed, "autocorrelation:1", JabMethod.Coupled) with { Scheme = Scheme.Circular }, Sunspots),
        new("run", Run(seed, "mean", JabMethod.Edgeworth), Sunspots),
        new("run", Run(seed, "correlation", JabMethod.Off) with { Scheme = Scheme.Stationary }, Returns),
        new("run", Run(seed, "variance", JabMethod.Off) with { Scheme = Scheme.Tapered }, Nile),
        new("run", Run(seed, "ar:2", JabMethod.Off) with { Scheme = Scheme.Sieve }, Sunspots),
        new("run", Run(seed, "mean", JabMethod.Off) with { Calibrate = true }, Nile),
        new("variance", new VarianceRequest { Seed = seed, Statistic = "huber" }, Nile),
        new(
            "variance",
            new VarianceRequest
            {
                Seed = seed,
                Method = VarianceMethod.All,
                Replicates = 2_000,
            },
            Sunspots
        ),
        new(
            "block-length",
            new BlockLengthRequest
            {
                Seed = seed,
                Method = BlockLengthSelector.Nppi,
                Replicates = 2_000,
            },
            Nile
        ),
        new("campaign", Campaign(seed), data: null),
    ];

    /// <summary>Enough shards to live through a fault and many checkpoints.</summary>
    public IReadOnlyList<Recipe> Long { get; } =
    [
        new("long run", Run(seed, "mean", JabMethod.Coupled, 1_000_000), Sunspots),
        new("long run", Run(seed, "median", JabMethod.Off, 3_000_000) with { Scheme = Scheme.Stationary }, Nile),
    ];

    private static RunRequest Run(int seed, string statistic, JabMethod jab, long replicates = 2_000) =>
        new()
        {
            Seed = seed,
            Statistic = statistic,
            Jab = jab,
            Replicates = replicates,
            Calibrate = false,
        };

    private static CampaignRequest Campaign(int seed) =>
        CampaignRequest.Parse(
            $$"""
            {
              "name": "Soak", "seed": {{seed}}, "runs": 40, "sizes": [60, 120],
              "models": [{ "name": "ar", "ar": [0.5] }],
              "analyses": [{ "name": "plain", "kind": "run", "replicates": 500, "jab": "off", "calibrate": false }]
            }
            """
        );

    private static DataSet Read(string file, params string[] columns) =>
        new([.. columns.Select(column => new DataColumn(column, Repository.Column(file, column)))]);
}
