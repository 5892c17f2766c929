using System.Globalization;

namespace JabCluster.Benchmarks;

/// <summary>Replicates a second on one thread, ours and the peers', in one run. A peer's start-up is not counted.</summary>
internal static class PeerComparison
{
    private static readonly string Data = Repository.DataFile("ar1-800.csv");

    public static void Mean()
    {
        double baseline = Baseline();
        foreach (LaneWidth width in Enum.GetValues<LaneWidth>().Where(width => width <= LaneWidths.Widest).Reverse())
        {
            Row(
                $"JabCluster, studentized, {width}",
                Timing.Rate(
                    Timing.Ar800,
                    Timing.Standard with
                    {
                        Replicates = width < LaneWidth.Bits256 ? 2_000_000 : 20_000_000,
                    },
                    width: width
                ),
                baseline
            );
        }

        Row(
            "NumPy block sums (peers/block_sums.py)",
            Peer(Timing.Python, Script("block_sums.py"), Data, "8", "2000000"),
            baseline
        );
        Row(
            "SciPy bootstrap (single rows: it has no blocks)",
            Peer(Timing.Python, Script("scipy_bootstrap.py"), Data, "100000"),
            baseline
        );
        Row("R tseries tsbootstrap", R("tseries", 30_000), baseline);
        Row("R boot tsboot", R("mean", 5000), baseline);
    }

    /// <summary>Long runs, in which a repeated pass would show. The baseline is taken afresh beside each.</summary>
    public static void Seeds()
    {
        const long Replicates = 60_000_000;
        for (int seed = 1; seed <= 5; seed++)
        {
            double baseline = Baseline();
            double seconds = Timing.Once(Timing.Ar800, Timing.Standard with { Replicates = Replicates, Seed = seed }).Seconds;
            Row($"JabCluster, seed {seed}", Replicates / seconds, baseline);
        }
    }

    public static void Jab()
    {
        double baseline = Baseline();
        double Ours(JabMethod method, int delete, long replicates, params string[] targets) =>
            Timing.Rate(
                Timing.Ar800,
                Timing.Standard with
                {
                    Jab = method,
                    Delete = delete,
                    Targets = targets,
                    Replicates = replicates,
                }
            );
        Row("reuse, m = 3, cdf:0", Ours(JabMethod.Reuse, 3, 8_000_000, "cdf:0"), baseline);
        Row("coupled, m = 18, cdf:0", Ours(JabMethod.Coupled, 18, 3_000_000, "cdf:0"), baseline);
        Row("coupled, m = 18, default targets", Ours(JabMethod.Coupled, 18, 3_000_000), baseline);
        Row("R boot jack.after.boot (single rows)", R("jack", 2000), baseline);
    }

    public static void Statistics()
    {
        double[] x = Repository.Column("ar1-800.csv", "x");
        var pair = new DataSet([new("x", x), new("y", Enumerable.Reverse(x).ToArray())]);
        foreach (
            (string statistic, long replicates) in new[]
            {
                ("variance", 4_000_000L),
                ("correlation", 2_000_000),
                ("ar:2", 1_000_000),
                ("median", 200_000),
            }
        )
        {
            double theirs = R(statistic, 4000);
            Row($"{statistic}: R boot tsboot", theirs, theirs);
            Row(
                $"{statistic}: JabCluster",
                Timing.Rate(
                    statistic == "correlation" ? pair : Timing.Ar800,
                    Timing.Standard with
                    {
                        Statistic = statistic,
                        Replicates = replicates,
                    }
                ),
                theirs
            );
        }
    }

    /// <summary>JAB_BASELINE names another script with the same arguments and output.</summary>
    private static double Baseline()
    {
        double rate = Peer(
            Timing.Python,
            Environment.GetEnvironmentVariable("JAB_BASELINE") ?? Script("block_sums.py"),
            Data,
            "8",
            "2000000"
        );
        Row("Baseline", rate, rate);
        return rate;
    }

    private static double R(string task, int replicates) =>
        Peer("Rscript", Script("peers.R"), Data, task, replicates.ToString(CultureInfo.InvariantCulture));

    private static string Script(string name) => Path.Combine(Repository.Root, "benchmarks", "peers", name);

    private static double Peer(string program, params string[] arguments) =>
        1
        / Timing.Best(() =>
            Timing.Output(program, arguments) is string rate ? 1 / double.Parse(rate, CultureInfo.InvariantCulture) : double.NaN
        );

    private static void Row(string name, double rate, double baseline) =>
        Console.WriteLine(
            double.IsNaN(rate) ? $"{name, -50} not measured" : $"{name, -50} {rate, 12:N0} a second {rate / baseline, 10:G3} ×"
        );
}
