using System.Security.Cryptography;
using System.Text;

namespace JabCluster.Soak;

/// <summary>An accepted job, and all that its owner has seen of it.</summary>
internal sealed class TrackedJob(string id, ApiKey owner, Recipe recipe)
{
    private readonly HashSet<(string, long, long)> _positions = [];

    public string Id => id;

    public ApiKey Owner => owner;

    public Recipe Recipe => recipe;

    /// <summary>From its acceptance to its end. Work that is done again after a failover is no progress.</summary>
    public Pulse Progress { get; } = new();

    public HashSet<string> Coordinators { get; } = [];

    public JobInfo? Latest { get; private set; }

    public JobInfo? End => Latest is { IsFinished: true } ? Latest : null;

    /// <summary>Of the whole result as it was first read, with its execution.</summary>
    public string? ResultDigest { get; set; }

    public static string Digest(JobResult result) =>
        Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(JabJson.Write(result))));

    public void Saw(JobInfo job)
    {
        Latest = job;
        if (job.Coordinator is not null)
        {
            Coordinators.Add(job.Coordinator);
        }

        if (job.Progress is JobProgress progress && _positions.Add((progress.Phase, progress.Done, progress.Total)))
        {
            Progress.Beat();
        }
    }

    public override string ToString() => $"Job {id} ({recipe.Kind})";
}
