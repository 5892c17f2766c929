using System.Collections.Concurrent;

namespace JabCluster.Grains;

/// <summary>
/// Wakes coordinators, and stands in for one that does not answer. Orleans may keep two silos that cannot reach each other, and
/// then a grain whose directory entry lies across the gap never starts; nor can it drop a dead silo while Redis is down. The
/// store's epochs keep any two coordinators apart, so this silo runs such a job alone until the grain answers.
/// </summary>
internal sealed class StandIn(CoordinatorServices services, LocalRuns local)
{
    // Longer than it takes to replace a dead silo's grains.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    private readonly Dictionary<string, long> _unansweredSince = [];
    private readonly ConcurrentDictionary<string, bool> _answered = [];

    /// <summary>Call it from one loop, about once a second.</summary>
    /// <param name="lapsed">The unfinished jobs that nobody coordinates.</param>
    public void Sweep(IEnumerable<string> lapsed)
    {
        HashSet<string> wanted = [.. lapsed];
        foreach ((string id, JobRun run) in local.ById)
        {
            if (run.IsOver)
            {
                local.ById.TryRemove(id, out _);
            }
            else
            {
                wanted.Add(id);
            }
        }

        foreach (string id in _unansweredSince.Keys.Concat(_answered.Keys).Except(wanted).ToList())
        {
            _unansweredSince.Remove(id);
            _answered.TryRemove(id, out _);
        }

        foreach (string id in wanted)
        {
            Tend(id);
        }
    }

    public Task HandOverAsync(CancellationToken deadline) =>
        Task.WhenAll(local.ById.Values.Select(run => run.HandOverAsync(deadline)));

    private void Tend(string id)
    {
        JobRun? run = local.ById.GetValueOrDefault(id);
        if (_answered.TryRemove(id, out _))
        {
            _unansweredSince.Remove(id);
            run?.HandOverAsync(CancellationToken.None).Ignore();
        }

        _unansweredSince.TryAdd(id, services.Time.GetTimestamp());
        if (run is null && services.Time.GetElapsedTime(_unansweredSince[id]) >= Patience)
        {
            services.Log.StandingIn(id);
            local.ById[id] = JobRun.Start(id, services, isAlone: true);
        }

        WakeAsync(id).Ignore();
    }

    private async Task WakeAsync(string id)
    {
        await services.Cluster.Coordinator(id).WakeAsync();
        _answered[id] = true;
    }
}
