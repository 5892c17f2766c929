using System.Globalization;

namespace JabCluster.Benchmarks;

/// <summary>How soon a JAB figure can be trusted. Calibration is off, since it has no part in that.</summary>
internal static class ResolvedAnswers
{
    private const double Precision = 0.1;

    // Where coupling would take hours, it is stopped at about this many times the default's time.
    private const double Patience = 12;

    private static DataSet Dax => DataSet.Of(Repository.Column("returns.csv", "dax"));

    public static void TimeToPrecision()
    {
        var request = new RunRequest { Precision = Precision, Calibrate = false };
        Race("ar1-800.csv, mean", Timing.Ar800, request, isStopped: false);
        Race("dax, sharpe", Dax, request with { Statistic = "sharpe" }, isStopped: true);
    }

    public static void AgainstNumPy()
    {
        string script = Path.Combine(Repository.Root, "tests", "references", "exact_quantile.py");
        foreach (
            (string file, string column, int length, int delete) in new[]
            {
                ("ar1-800.csv", "x", 8, 18),
                ("returns.csv", "dax", 1, 6),
            }
        )
        {
            var request = new RunRequest
            {
                BlockLength = length,
                Delete = delete,
                Jab = JabMethod.Exact,
                Targets = ["quantile:0.975"],
                Intervals = [IntervalMethod.Normal],
                Replicates = 100,
                Calibrate = false,
            };
            double ours = Timing.Seconds(DataSet.Of(Repository.Column(file, column)), request);
            double theirs = Timing.Best(() =>
                Timing.Output(Timing.Python, script, Repository.DataFile(file), column, $"{length}", $"{delete}", "0.975")
                    is string printed
                    ? double.Parse(printed.Split(' ')[^1], CultureInfo.InvariantCulture)
                    : double.NaN
            );
            Console.WriteLine($"{file, -12} exact {ours:F4} s, NumPy {theirs:F3} s: {theirs / ours:F1} ×");
        }
    }

    /// <summary>Default runs on both cores, of five statistics on every column of the sample data.</summary>
    public static void Defaults()
    {
        (string File, string[] Columns)[] files =
        [
            ("ar1-800.csv", ["x"]),
            ("nile.csv", ["flow"]),
            ("sunspots.csv", ["sunspots"]),
            ("returns.csv", ["dax", "ftse"]),
            ("tiny.csv", ["x", "y", "hit"]),
            ("tiny-iid.csv", ["x"]),
        ];
        foreach ((string file, string[] names) in files)
        {
            DataColumn[] columns = Array.ConvertAll(names, name => new DataColumn(name, Repository.Column(file, name)));
            foreach (DataColumn column in columns)
            {
                Array.ForEach(["mean", "sd", "sharpe", "ar:2"], statistic => DefaultRun(file, statistic, [column]));
            }

            if (columns.Length > 1)
            {
                DefaultRun(file, "correlation", columns[..2]);
            }
        }
    }

    private static JabResult[] Jabs(RunResult result) =>
        [.. result.Estimates.SelectMany(estimate => estimate.Targets).Select(target => target.Jab!)];

    private static double WorstError(RunResult result) =>
        Jabs(result).Max(jab => jab.VarianceError / Math.Abs(jab.Variance!.Value))!.Value;

    private static void DefaultRun(string file, string statistic, DataColumn[] columns)
    {
        (RunResult result, double seconds) = Timing.Once(
            new DataSet(columns),
            new RunRequest { Statistic = statistic },
            Environment.ProcessorCount
        );
        JabResult[] jabs = Jabs(result);
        Console.WriteLine(
            $"{file, -13} {columns[0].Name, -9} {statistic, -12} {OptionNames.Of(jabs[0].Method), -9} {seconds, 5:F2} s  "
                + $"{jabs.Count(jab => jab.Resolved)} of {jabs.Length} resolved, the worst to {WorstError(result):P1}"
        );
    }

    private static void Race(string name, DataSet data, RunRequest request, bool isStopped)
    {
        (RunResult quick, double seconds) = Timing.Once(data, request);
        seconds = seconds < 1 ? Timing.Seconds(data, request) : seconds;
        RunRequest coupled = request with { Jab = JabMethod.Coupled };
        if (isStopped)
        {
            double rate = Timing.Rate(data, coupled with { Precision = null, Replicates = 50_000 });
            coupled = coupled with { Precision = null, Replicates = (long)(Patience * seconds * rate) };
        }

        (RunResult slow, double slowSeconds) = Timing.Once(data, coupled);
        Console.WriteLine(
            $"{name}: {OptionNames.Of(Jabs(quick)[0].Method)} reaches {WorstError(quick):P1} in {seconds:F3} s; "
                + $"coupled reaches {WorstError(slow):P0} in {slowSeconds:F1} s, {slowSeconds / seconds:F0} times as long"
        );
    }
}
