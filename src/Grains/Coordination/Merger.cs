using JabCluster.Statistics.Jobs;

namespace JabCluster.Grains;

/// <summary>
/// Feeds arrivals to a job's state, opens each round in the ledger, and keeps count of who did the merged work.
/// </summary>
internal sealed class Merger
{
    private readonly ShardLedger _ledger;
    private readonly SideLane _side;
    private readonly JobMetrics _metrics;
    private readonly Dictionary<string, Contribution> _contributions;
    private readonly Dictionary<long, Arrival> _unmerged = [];

    public Merger(
        JobState state,
        IReadOnlyDictionary<string, Contribution>? contributions,
        ShardLedger ledger,
        SideLane side,
        JobMetrics metrics
    )
    {
        (State, _ledger, _side, _metrics) = (state, ledger, side, metrics);
        _contributions = contributions?.ToDictionary() ?? [];
        BeginRound();
    }

    public JobState State { get; }

    public IReadOnlyDictionary<string, Contribution> Contributions => _contributions;

    /// <summary>Changes whenever a shard is merged.</summary>
    public (int Round, long Shard) Position => (State.Round, State.MergedShards);

    public Checkpoint Checkpoint() => new(State.Checkpoint(), _contributions.ToDictionary());

    public async Task MergeArrivalsAsync()
    {
        foreach (Arrival arrival in _ledger.TakeArrivals())
        {
            (int round, long merged, long shards, long replicates) = (
                State.Round,
                State.MergedShards,
                State.Shards,
                State.ReplicatesDrawn
            );
            _unmerged[arrival.Shard] = arrival with { Tally = [] };
            bool endsRound = merged + _unmerged.Count == shards;
            if (endsRound)
            {
                await _side.RunAsync(() => State.Accept(round, arrival.Shard, arrival.Tally));
            }
            else
            {
                State.Accept(round, arrival.Shard, arrival.Tally);
            }

            _metrics.MergedReplicates.Add(State.ReplicatesDrawn - replicates);
            while (_unmerged.Remove(merged++, out Arrival? done))
            {
                Contribution before = _contributions.GetValueOrDefault(done.Silo);
                _contributions[done.Silo] = new Contribution(before.Shards + 1, before.Seconds + done.Seconds, done.Threads);
            }

            if (endsRound)
            {
                BeginRound();
            }
        }

        _ledger.Advance(State.MergedShards);
    }

    private void BeginRound()
    {
        if (State.Result is null)
        {
            _ledger.BeginRound(State.Round, State.Shards, State.MergedShards, State.DescribeRound());
        }
    }
}
