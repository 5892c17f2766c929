using System.Diagnostics;
using System.Globalization;

namespace JabCluster.Benchmarks;

/// <summary>The published command as a user runs it, start-up and file reading included.</summary>
internal static class WholeProcess
{
    public static void Run()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory("jab-benchmark");
        try
        {
            if (
                Timing.Output(
                    "dotnet",
                    "publish",
                    Path.Combine(Repository.Root, "src", "Cli"),
                    "--use-current-runtime",
                    "--output",
                    folder.FullName,
                    "--disable-build-servers"
                )
                is not null
            )
            {
                Measure(Path.Combine(folder.FullName, "jab"), folder.FullName);
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static void Measure(string jab, string folder)
    {
        string Million(double coefficient)
        {
            string path = Path.Combine(folder, $"million-{coefficient}.csv");
            File.WriteAllLines(
                path,
                Timing
                    .Autoregressive(1_000_000, coefficient)
                    .Select(value => value.ToString("R", CultureInfo.InvariantCulture))
                    .Prepend("x")
            );
            return path;
        }

        Row("sunspots, 10,000 replicates", 11, jab, "run", Repository.DataFile("sunspots.csv"), "--replicates", "10000");
        Row("sunspots, defaults", 3, jab, "run", Repository.DataFile("sunspots.csv"));
        Row("a million rows of AR(1), defaults", 3, jab, "run", Million(0.5));
        Row("a million independent rows, defaults", 1, jab, "run", Million(0));
        Row(
            "100 million replicates, jab off",
            1,
            jab,
            "run",
            Repository.DataFile("ar1-800.csv"),
            "--block-length",
            "8",
            "--jab",
            "off",
            "--replicates",
            "100000000"
        );
        Row("Lahiri's Table 1", 1, jab, "campaign", Path.Combine(Repository.Root, "campaigns", "lahiri-table-1.json"));
    }

    /// <summary>The median time, and the peak resident memory that GNU time reports.</summary>
    private static void Row(string name, int repeats, params string[] command)
    {
        string memoryFile = Path.Combine(Path.GetDirectoryName(command[0])!, "kilobytes.txt");
        double[] seconds =
        [
            .. Enumerable
                .Range(0, repeats)
                .Select(_ =>
                {
                    long start = Stopwatch.GetTimestamp();
                    return Timing.Output("/usr/bin/time", ["--format=%M", $"--output={memoryFile}", .. command]) is null
                        ? double.NaN
                        : Stopwatch.GetElapsedTime(start).TotalSeconds;
                })
                .Order(),
        ];
        Console.WriteLine(
            double.IsNaN(seconds[0])
                ? $"{name, -40} not measured"
                : $"{name, -40} {seconds[repeats / 2], 7:F3} s "
                    + $"{double.Parse(File.ReadAllText(memoryFile), CultureInfo.InvariantCulture) / 1024, 6:F0} MB"
        );
    }
}
