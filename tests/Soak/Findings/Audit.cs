namespace JabCluster.Soak;

/// <summary>The checks at the end, when every job has ended and the cluster is whole.</summary>
internal sealed class Audit(Cluster cluster, IReadOnlyCollection<TrackedJob> jobs, Journal journal)
{
    public async Task RunAsync()
    {
        foreach (Silo silo in cluster.Silos)
        {
            await CheckListingAsync(silo, ApiKey.Admin, jobs);
            foreach (ApiKey key in ApiKey.Submitters)
            {
                TrackedJob[] own = [.. jobs.Where(job => job.Owner == key)];
                await CheckListingAsync(silo, key, own);
                await CheckUnchangedAsync(silo, key, own);
            }
        }

        CheckLoggedEnds();
    }

    /// <summary>Each tracked job stands for one idempotency key, so any other in a listing is a duplicate or a leak.</summary>
    private async Task CheckListingAsync(Silo silo, ApiKey key, IEnumerable<TrackedJob> expected)
    {
        using JabClient client = cluster.Connect(key, [silo]);
        string[] listed = await client.ListAsync().Select(job => job.Id).ToArrayAsync();
        string[] accepted = [.. expected.Select(job => job.Id)];
        journal.Check(
            listed.Order().SequenceEqual(accepted.Order()),
            $"{silo.Name} lists {listed.Length} jobs to {key.Name} for {accepted.Length} idempotency keys. "
                + $"The first extra: {listed.Except(accepted).FirstOrDefault("none")}; "
                + $"the first missing: {accepted.Except(listed).FirstOrDefault("none")}."
        );
    }

    private async Task CheckUnchangedAsync(Silo silo, ApiKey key, IEnumerable<TrackedJob> own)
    {
        using JabClient client = cluster.Connect(key, [silo]);
        foreach (TrackedJob job in own.Where(job => job.End is not null))
        {
            JobInfo now = await client.GetAsync(job.Id);
            journal.Check(
                (now.Status, now.FinishedAt) == (job.End!.Status, job.End.FinishedAt),
                $"{job} was {job.End.Status} at {job.End.FinishedAt:O}, but {silo.Name} says {now.Status} at {now.FinishedAt:O}."
            );
            if (now.Status == JobStatus.Succeeded)
            {
                string digest = TrackedJob.Digest(await client.GetResultAsync(job.Id));
                journal.Check(digest == job.ResultDigest, $"{job} has another result at {silo.Name} than when it ended.");
            }
        }
    }

    private void CheckLoggedEnds()
    {
        Dictionary<string, int> ends = SiloLogs.Entries(cluster, SiloLogs.JobEnded).CountBy(SiloLogs.JobId).ToDictionary();
        foreach ((string id, int times) in ends)
        {
            journal.Check(times == 1, $"The end of job {id} was logged {times} times.");
        }

        // A fault may swallow a line, but if most are missing then the check above has read nothing.
        journal.Check(ends.Count > jobs.Count / 2, $"The logs hold the ends of only {ends.Count} of {jobs.Count} jobs.");
    }
}
