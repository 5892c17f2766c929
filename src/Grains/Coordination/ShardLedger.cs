using JabCluster.Contracts;

namespace JabCluster.Grains;

/// <summary>A shard's tally on its way to the merge.</summary>
internal sealed record Arrival(long Shard, byte[] Tally, double Seconds, string Silo, int Threads);

/// <summary>
/// Who holds which shard of the current round. It lets each shard arrive once, however often it is run. Thread-safe.
/// </summary>
internal sealed class ShardLedger(TimeProvider time, Action<RetryReason> countRetry)
{
    public const int MaxAttempts = 3;

    /// <summary>Workers report twice a second; one that is silent for this long has lost its shards.</summary>
    public static readonly TimeSpan MaxSilence = TimeSpan.FromSeconds(3);

    private readonly Lock _gate = new();
    private readonly Dictionary<string, Worker> _workers = [];
    private readonly Dictionary<long, Lease> _open = [];
    private readonly SortedSet<long> _returned = [];
    private List<Arrival> _arrived = [];
    private ShardCosts _costs = new();
    private byte[] _description = [];
    private int _round = WorkOrder.NoRound;
    private int _roundNumber;
    private long _shards;
    private long _merged;
    private long _next;

    /// <summary>Set when a shard has failed for good.</summary>
    public JobError? Failure { get; private set; }

    /// <summary>The most that tallies may take while they wait for an earlier one.</summary>
    public long WaitingBytes { get; init; } = long.MaxValue;

    public double RoundSecondsLeft => (_shards - _merged) * _costs.Seconds;

    private long Issuable =>
        _returned.Count + Math.Max(0, Math.Min(_shards, _merged + _costs.Lookahead(TotalThreads, WaitingBytes)) - _next);

    private int TotalThreads => Math.Max(1, _workers.Values.Sum(worker => worker.Threads));

    public void BeginRound(int round, long shards, long merged, byte[] description)
    {
        lock (_gate)
        {
            _round = WorkOrder.KeyOf(round, description);
            _roundNumber = round;
            _shards = shards;
            _merged = merged;
            _next = merged;
            _description = description;
            _costs = new ShardCosts();
            _open.Clear();
            _returned.Clear();
            foreach (Worker worker in _workers.Values)
            {
                worker.Held.Clear();
                worker.Waiting = true;
            }
        }
    }

    public WorkOrder Exchange(WorkReport report)
    {
        lock (_gate)
        {
            if (_round == WorkOrder.NoRound)
            {
                return WorkOrder.NotReady;
            }

            if (!_workers.TryGetValue(report.Address, out Worker? worker))
            {
                _workers[report.Address] = worker = new Worker();
            }

            worker.Threads = report.Capacity == 0 ? 0 : report.Threads;
            worker.HeardAt = time.GetTimestamp();
            bool sameRound = report.Round == _round;
            long[] holding = sameRound ? report.Holding : [];
            Array.ForEach(sameRound ? report.Finished : [], outcome => Take(outcome, worker, report));
            Reconcile(worker, holding);
            long[] granted = Grant(worker, report);
            return new WorkOrder
            {
                Round = _round,
                RoundNumber = _roundNumber,
                Description = sameRound || granted.Length == 0 ? null : _description,
                Granted = granted,
                Revoked = [.. holding.Where(shard => !worker.Held.Contains(shard))],
            };
        }
    }

    public List<Arrival> TakeArrivals()
    {
        lock (_gate)
        {
            (List<Arrival> taken, _arrived) = (_arrived, []);
            return taken;
        }
    }

    /// <summary>Notes how far the merge has come, which lets later shards out.</summary>
    public void Advance(long merged)
    {
        lock (_gate)
        {
            _merged = merged;
        }
    }

    /// <summary>The silos that were given less than they could run, now that there is more.</summary>
    public List<string> TakeWaiting()
    {
        lock (_gate)
        {
            List<string> waiting = Issuable == 0 ? [] : [.. _workers.Where(pair => pair.Value.Waiting).Select(pair => pair.Key)];
            waiting.ForEach(address => _workers[address].Waiting = false);
            return waiting;
        }
    }

    /// <summary>Takes shards back from silos that are silent or dead.</summary>
    /// <returns>The silos that remain.</returns>
    public HashSet<string> DropLost(Func<string, bool> isDead)
    {
        lock (_gate)
        {
            foreach ((string address, Worker worker) in _workers)
            {
                if (time.GetElapsedTime(worker.HeardAt) > MaxSilence || isDead(address))
                {
                    Reconcile(worker, []);
                    _workers.Remove(address);
                }
            }

            return [.. _workers.Keys];
        }
    }

    private void Take(ShardOutcome outcome, Worker worker, WorkReport report)
    {
        bool held = worker.Held.Remove(outcome.Shard);
        if (outcome.Tally is not null && _open.Remove(outcome.Shard))
        {
            _returned.Remove(outcome.Shard);
            _costs.Add(outcome.Seconds, outcome.Tally.Length);
            _arrived.Add(new Arrival(outcome.Shard, outcome.Tally, outcome.Seconds, report.Name, report.Threads));
        }
        else if (outcome.Error is JobError error && held && _open.TryGetValue(outcome.Shard, out Lease? lease))
        {
            if (error.Code == Problem.InvalidInput)
            {
                Failure ??= error;
            }
            else if (++lease.Errors == MaxAttempts)
            {
                Failure ??= error with
                {
                    Message =
                        $"Shard {outcome.Shard} of round {_roundNumber} failed {MaxAttempts} times, "
                        + $"last on {report.Name}: {error.Message}",
                };
            }
            else
            {
                LetGo(outcome.Shard, RetryReason.Error);
            }
        }
    }

    /// <summary>The worker's own word on what it holds stands, which repairs any lost reply.</summary>
    private void Reconcile(Worker worker, long[] holding)
    {
        HashSet<long> held = [.. holding.Where(_open.ContainsKey)];
        foreach (long shard in worker.Held.Except(held))
        {
            LetGo(shard, RetryReason.Lost);
        }

        foreach (long shard in held.Except(worker.Held))
        {
            _returned.Remove(shard);
            _open[shard].Holders++;
        }

        worker.Held = held;
    }

    private void LetGo(long shard, RetryReason reason)
    {
        if (_open.TryGetValue(shard, out Lease? lease) && --lease.Holders == 0)
        {
            _returned.Add(shard);
            countRetry(reason);
        }
    }

    private long[] Grant(Worker worker, WorkReport report)
    {
        // Near a round's end nobody may queue more than half its share, so that all silos finish together.
        double share = (_returned.Count + _shards - _next) * (double)report.Threads / TotalThreads / 2;
        long wanted = (long)Math.Min(report.Capacity, Math.Max(report.Threads, share)) - worker.Held.Count;
        List<long> granted = [];
        for (long left = Math.Min(wanted, Issuable); left > 0; left--)
        {
            long shard = _returned.Count > 0 ? _returned.Min : _next++;
            _returned.Remove(shard);
            _open.TryAdd(shard, new Lease());
            granted.Add(shard);
        }

        if (granted.Count == 0 && worker.Held.Count < worker.Threads)
        {
            granted.AddRange(Overdue(worker, report.Idle).Take(worker.Threads - worker.Held.Count));
            granted.ForEach(_ => countRetry(RetryReason.Slow));
        }

        foreach (long shard in granted)
        {
            _open[shard].Holders++;
            _open[shard].IssuedAt = time.GetTimestamp();
            worker.Held.Add(shard);
        }

        worker.Waiting = worker.Held.Count < worker.Threads;
        return [.. granted];
    }

    /// <summary>On a busy cluster a shard may wait its turn for long, so only an idle silo is quick to run one again.</summary>
    private IEnumerable<long> Overdue(Worker worker, bool idle)
    {
        var limit = TimeSpan.FromSeconds(Math.Max(idle ? 2 : 30, 8 * _costs.Seconds));
        return _open
            .Where(pair => !worker.Held.Contains(pair.Key) && time.GetElapsedTime(pair.Value.IssuedAt) > limit)
            .Select(pair => pair.Key)
            .Order();
    }

    private sealed class Worker
    {
        public HashSet<long> Held { get; set; } = [];

        public int Threads { get; set; }

        public long HeardAt { get; set; }

        public bool Waiting { get; set; }
    }

    /// <summary>A shard that has been issued and has not arrived.</summary>
    private sealed class Lease
    {
        public int Holders { get; set; }

        public int Errors { get; set; }

        public long IssuedAt { get; set; }
    }
}
