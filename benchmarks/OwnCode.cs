using System.Diagnostics;
using System.Text.Json;
using JabCluster.Statistics.Campaigns;
using JabCluster.Statistics.Jobs;
using MathNet.Numerics.Distributions;

namespace JabCluster.Benchmarks;

/// <summary>What a campaign pays for running users' code, and an R study beside SimDesign.</summary>
internal static class OwnCode
{
    private const string OwnModel = """{ "generator": "own", "truth": { "value": 0 } }""";
    private const string Procedure =
        """{ "kind": "procedure", "procedure": "own", "parameters": { "critical": 2, "replicates": 199 } }""";

    public static void Run()
    {
        StatisticRegistry plugin = new StatisticRegistry().AddGenerator("own", new Autoregression());
        foreach (
            (string analysis, int runs) in new[]
            {
                ("""{ "kind": "run" }""", 3000),
                ("""{ "kind": "variance", "blockLength": 5 }""", 10_000),
            }
        )
        {
            (double BuiltIn, double Own)[] times =
            [
                .. Enumerable
                    .Range(0, 7)
                    .Select(_ =>
                        (Time("""{ "ar": 0.5 }""", analysis, runs, null).Seconds, Time(OwnModel, analysis, runs, plugin).Seconds)
                    ),
            ];
            (double builtIn, double own) = (times.Min(time => time.BuiltIn), times.Min(time => time.Own));
            Console.WriteLine(
                $"AR(1), {analysis}: {1e6 * builtIn / runs:F0} µs a run built in; a C# generator takes "
                    + $"{own / builtIn:F2} times that"
            );
        }

        const int Calls = 10_000;
        StatisticRegistry python = Program($"'{Timing.Python}'", "python-program", "student.py");
        double whole = Timing.Best(() => Time("{}", Procedure, Calls, python).Seconds);
        Console.WriteLine($"A Python procedure: {1e3 * whole / Calls:F3} ms a run, with the data and Python's own work");
        BesideSimDesign();
    }

    private static void BesideSimDesign()
    {
        const int Runs = 1000;
        const string Model = """{ "generator": "own", "parameters": { "base": 0.6 }, "truth": { "value": 0 } }""";
        string rscript = Environment.GetEnvironmentVariable("RSCRIPT") ?? Programs.Find("Rscript");
        foreach (int threads in (int[])[1, 2])
        {
            (CampaignResult result, double seconds) = Time(
                Model,
                Procedure,
                Runs,
                Program($"'{rscript}'", "r-program", "expar.R"),
                threads
            );
            string? peer = Timing.Output(
                rscript,
                Path.Combine(Repository.Root, "benchmarks", "peers", "simdesign.R"),
                Path.Combine(Repository.Root, "samples", "r-program", "expar.R"),
                $"{Runs}",
                $"{threads}"
            );
            Console.WriteLine(
                $"tsboot in R on {threads} cores, seconds and coverage: ours {seconds:F1} "
                    + $"{result.Cells[0].Measures[0].Value:F3}, "
                    + $"SimDesign {peer?.Trim() ?? "not measured"}"
            );
        }
    }

    private static StatisticRegistry Program(string interpreter, string sample, string script) =>
        new StatisticRegistry().AddProgram("own", $"{interpreter} '{Path.Combine(Repository.Root, "samples", sample, script)}'");

    private static (CampaignResult Result, double Seconds) Time(
        string model,
        string analysis,
        int runs,
        StatisticRegistry? own,
        int threads = 1
    )
    {
        var study = CampaignRequest.Parse(
            $$"""{ "runs": {{runs}}, "sizes": 100, "models": {{model}}, "analyses": {{analysis}} }"""
        );
        long start = Stopwatch.GetTimestamp();
        JobResult result = new LocalRunner { Threads = threads }.Run(new Campaign(study, own).Start().State);
        return ((CampaignResult)result, Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    private sealed class Autoregression : IGenerator
    {
        private const int BurnIn = 30;

        public DataSet Generate(int n, JsonElement parameters, Random random)
        {
            double[] series = new double[BurnIn + n];
            Normal.Samples(random, series, 0, 1);
            for (int t = 1; t < series.Length; t++)
            {
                series[t] += 0.5 * series[t - 1];
            }

            return DataSet.Of(series.AsMemory(BurnIn));
        }
    }
}
