using JabCluster.Statistics;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Cli;

/// <summary>
/// Most of a short run goes into compiling code. While the main thread parses the options and reads the file,
/// a tiny job on an idle core has the engine compiled. Its result is thrown away.
/// </summary>
internal static class WarmUp
{
    public static void Start(string[] args)
    {
        if (args is ["run", _, ..] or ["bridge"] && Environment.ProcessorCount > 1 && Array.IndexOf(args, "--cluster") < 0)
        {
            new Thread(() => Run(writeJson: Array.IndexOf(args, "--json") >= 0)) { IsBackground = true }.Start();
        }
    }

    private static void Run(bool writeJson)
    {
        double[] series = new double[40];
        for (int row = 0; row < series.Length; row++)
        {
            series[row] = Math.Sin(row * row);
        }

        var request = new RunRequest { Replicates = 256, BlockLength = 1 };
        JobResult result = new LocalRunner { Threads = 1 }.Run(JobPlan.Create(request, DataSet.Of(series)).Start());
        if (writeJson)
        {
            _ = JabJson.Write(result.AsRequested(request));
        }
    }
}
