namespace JabCluster.Soak;

/// <summary>Sees one order through as a careful user of the SDK would, and checks what comes back.</summary>
internal sealed class Customer(Cluster cluster, Order order, Journal journal)
{
    public async Task<TrackedJob> SubmitAsync(CancellationToken giveUp)
    {
        string id = await SubmitAtAsync(order.Silo, giveUp);
        var job = new TrackedJob(id, order.Owner, order.Recipe);
        job.Progress.Start();
        return job;
    }

    public async Task FollowAsync(TrackedJob job, CancellationToken giveUp)
    {
        using JabClient client = cluster.Connect(order.Owner, order.Silo);
        await Task.WhenAll(WatchAsync(client, job, giveUp), CancelIfDueAsync(client, job, giveUp));

        JobInfo end = job.End!;
        bool wasCancelled = end.Status == JobStatus.Cancelled && order.CancelAfterSeconds is not null;
        journal.Check(end.Status == JobStatus.Succeeded || wasCancelled, $"{job} ended as {end.Status}. {end.Error?.Message}");
        if (end.Status == JobStatus.Succeeded)
        {
            JobResult result = await client.GetResultAsync(job.Id, detailed: false, giveUp);
            job.ResultDigest = TrackedJob.Digest(result);
            await CheckBytesAsync(job, Recipe.Bytes(result));
        }
    }

    /// <summary>Submits it again at the next silo, as after a lost answer, and asks for it with another's key.</summary>
    public async Task CheckKeysAsync(TrackedJob job, CancellationToken giveUp)
    {
        string again = await SubmitAtAsync(order.Silo + 1, giveUp);
        journal.Check(again == job.Id, $"{job} became job {again} when it was submitted again.");

        ApiKey stranger = ApiKey.Submitters.First(key => key != order.Owner);
        using JabClient client = cluster.Connect(stranger, order.Silo);
        try
        {
            await client.GetAsync(job.Id, giveUp);
            journal.Fail($"{job} of {order.Owner.Name} was shown to {stranger.Name}.");
        }
        catch (JabClusterException refusal) when (refusal.Problem == Problem.NotFound)
        {
            // As it should be.
        }
    }

    private static async Task WatchAsync(JabClient client, TrackedJob job, CancellationToken giveUp)
    {
        try
        {
            await foreach (JobInfo change in client.WatchAsync(job.Id, giveUp))
            {
                job.Saw(change);
            }
        }
        finally
        {
            job.Progress.Stop();
        }
    }

    private async Task<string> SubmitAtAsync(int silo, CancellationToken giveUp)
    {
        using JabClient client = cluster.Connect(order.Owner, silo);
        return (await client.SubmitAsync(order.Recipe.Request, order.Recipe.Data, order.IdempotencyKey, giveUp)).Id;
    }

    private async Task CancelIfDueAsync(JabClient client, TrackedJob job, CancellationToken giveUp)
    {
        if (order.CancelAfterSeconds is double seconds)
        {
            await Clock.SleepAsync(seconds, giveUp);
            JobInfo answer = await client.CancelAsync(job.Id, giveUp);
            journal.Check(answer.IsFinished, $"{job} was still {answer.Status} once it was cancelled.");
        }
    }

    private async Task CheckBytesAsync(TrackedJob job, string bytes)
    {
        if (bytes != order.Recipe.Expected)
        {
            journal.Fail($"{job} differs from the run in the process; both results are beside the logs.");
            await File.WriteAllTextAsync(Path.Combine(journal.Folder, $"{job.Id}.cluster.json"), bytes);
            await File.WriteAllTextAsync(Path.Combine(journal.Folder, $"{job.Id}.expected.json"), order.Recipe.Expected);
        }
    }
}
