using System.Globalization;
using System.Runtime.InteropServices;
using MathNet.Numerics.Statistics;

namespace JabCluster.Benchmarks;

/// <summary>The effective size of a mean against the truth: ours and the peers', on the same chains.</summary>
internal static class EffectiveSizes
{
    private const int Runs = 200;

    public static void Run()
    {
        (KnownProcess Process, int Chains, int Rows)[] cases =
        [
            (KnownProcess.Arma(0), 4, 1000),
            (KnownProcess.Arma(-0.5), 4, 1000),
            (KnownProcess.Arma(0.5), 4, 1000),
            (KnownProcess.Arma(0.9), 4, 1000),
            (KnownProcess.Arma(0.9), 1, 1000),
            (KnownProcess.Arma(0.99), 4, 1000),
            (KnownProcess.Arma(0.99), 1, 20_000),
            (KnownProcess.Arma(0.92, -0.7), 4, 1000),
            (KnownProcess.Arma(0.5, 0.8), 4, 1000),
            (KnownProcess.TwoModes(2, 0.02), 4, 1000),
            (KnownProcess.TwoModes(2, 0.002), 4, 1000),
            (KnownProcess.TwoModes(0.5, 0.005), 4, 1000),
            (KnownProcess.TwoModes(1, 0.002), 1, 20_000),
        ];
        Console.WriteLine("| Process | Chains | True size | JabCluster | pyerrors | ArviZ |\n|---|---|--:|--:|--:|--:|");
        foreach ((KnownProcess process, int chains, int rows) in cases)
        {
            int[] lengths = [.. Enumerable.Repeat(rows, chains)];
            DataSet[] runs = [.. Enumerable.Range(1, Runs).Select(run => DataSet.OfChains(process.Chains(lengths, run)))];
            double truth = process.EffectiveSize(lengths);
            double[] ours = Array.ConvertAll(runs, data =>
                new Analysis(new RunRequest(), data, null).Dependence[0]!.EffectiveSize
            );
            string[] cells = [Accuracy(ours, truth), .. Peers(runs, chains, rows).Select(sizes => Accuracy(sizes, truth))];
            Console.WriteLine($"| {process.Name} | {chains} × {rows:N0} | {truth:N0} | {string.Join(" | ", cells)} |");
        }
    }

    /// <summary>The root mean square of the log ratio to the truth, and the median ratio.</summary>
    private static string Accuracy(double[] sizes, double truth) =>
        sizes.Length == 0
            ? "not measured"
            : $"{sizes.Select(size => Math.Log(size / truth)).RootMeanSquare():0.000} ({sizes.Median() / truth:0.00})";

    private static double[][] Peers(DataSet[] runs, int chains, int rows)
    {
        string file = Path.GetTempFileName();
        try
        {
            double[] values = [.. runs.SelectMany(data => data.Columns[0].Values.ToArray())];
            File.WriteAllBytes(file, MemoryMarshal.AsBytes(values.AsSpan()));
            string script = Path.Combine(Repository.Root, "benchmarks", "peers", "effective_size.py");
            string? lines = Timing.Output(Timing.Python, script, file, $"{chains}", $"{rows}");
            return lines is null
                ?
                [
                    [],
                    [],
                ]
                : [.. lines.Trim().Split('\n').Select(Numbers)];
        }
        finally
        {
            File.Delete(file);
        }
    }

    private static double[] Numbers(string line) =>
        Array.ConvertAll(line.Split(' '), text => double.Parse(text, CultureInfo.InvariantCulture));
}
