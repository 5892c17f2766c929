using JabCluster.Statistics.Jobs;

namespace JabCluster.Soak;

/// <summary>A job that the soak submits again and again, and what it gives in the process.</summary>
internal sealed class Recipe
{
    public Recipe(string kind, JobRequest request, DataSet? data)
    {
        (Kind, Request, Data) = (kind, request, data);
        var runner = new LocalRunner { Threads = 1, AfterShard = _ => Shards++ };
        Expected = Bytes(runner.Run(JobPlan.Create(request, data).Start()).AsRequested(request));
    }

    /// <summary>What the figures count it under.</summary>
    public string Kind { get; }

    public JobRequest Request { get; }

    public DataSet? Data { get; }

    public string Expected { get; }

    public int Shards { get; private set; }

    /// <summary>The bytes that must not depend on where a job ran.</summary>
    public static string Bytes(JobResult result) => JabJson.Write(result with { Execution = null });
}
