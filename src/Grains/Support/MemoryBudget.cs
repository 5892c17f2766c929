namespace JabCluster.Grains;

/// <summary>
/// Shares a silo's memory between open jobs. It goes out in turn, first to the caller that holds least, so a large job is not
/// passed for ever. A caller's many jobs stop at <see cref="JobLimits.MaxOpenJobBytes"/>, which leaves what lies between that and
/// <see cref="JobLimits.MaxJobBytes"/> to the first jobs of others. A part is set aside for small jobs. It is not thread-safe.
/// </summary>
internal sealed class MemoryBudget(JobOptions options, TimeProvider time)
{
    private const int ModestPartOfCeiling = 6;

    // A job that still waits asks at least twice a second.
    private static readonly TimeSpan WaiterLapse = TimeSpan.FromSeconds(2);

    private readonly long _asideBytes = options.Limits.MaxOpenJobBytes / 8;
    private readonly long _ceilingBytes = Math.Max(options.Limits.MaxOpenJobBytes, options.Limits.MaxJobBytes);
    private readonly Dictionary<string, Grant> _granted = [];
    private readonly Dictionary<string, Waiter> _waiting = [];

    public long HeldBytes => _granted.Values.Sum(grant => grant.Bytes);

    /// <summary>Asks for a job's memory. A job that is refused keeps its turn as long as it keeps asking.</summary>
    public bool TryTake(string jobId, string caller, long bytes)
    {
        // A silo with more memory may have accepted it, and then it runs alone here.
        long charged = Math.Min(bytes, _ceilingBytes);
        long now = time.GetTimestamp();
        _waiting[jobId] = new Waiter(caller, charged, _waiting.GetValueOrDefault(jobId)?.Since ?? now, now);

        long wanted = Held(isAside: false) + charged;
        long kept = KeptForAnother(jobId);

        // Jobs may pass the one whose turn it is, as long as it will fit beside them all.
        long passing = _granted.Values.Where(grant => grant.HasPassed).Sum(grant => grant.Bytes) + charged;
        bool isInTurn = wanted + kept <= _ceilingBytes;
        bool fitsMain = (isInTurn || passing + kept <= _ceilingBytes) && wanted <= LimitOf(caller, charged, isFirst: kept == 0);

        // A caller leaves at least as much of that part as it holds.
        bool fitsAside = Held(isAside: true, caller) + charged <= _asideBytes - Held(isAside: true) - charged;
        if (!fitsMain && !fitsAside)
        {
            return false;
        }

        _waiting.Remove(jobId);
        _granted[jobId] = new Grant(caller, charged, IsAside: !fitsMain, HasPassed: fitsMain && !isInTurn);
        return true;
    }

    public void Release(string jobId) => _granted.Remove(jobId);

    /// <summary>A caller's first job, and a modest second beside it, may use all the room.</summary>
    private long LimitOf(string caller, long bytes, bool isFirst)
    {
        // Its caller's own jobs that passed it do not hold it back.

        int open = _granted.Values.Count(grant => grant.Caller == caller && !grant.IsAside && !(isFirst && grant.HasPassed));
        bool isFavoured = open == 0 || (open == 1 && bytes <= _ceilingBytes / ModestPartOfCeiling);
        return isFavoured ? _ceilingBytes : options.Limits.MaxOpenJobBytes - _asideBytes;
    }

    private long Held(bool isAside, string? caller = null) =>
        _granted
            .Values.Where(grant => grant.IsAside == isAside && (caller is null || grant.Caller == caller))
            .Sum(grant => grant.Bytes);

    /// <summary>What the job whose turn it is needs, unless that is this one.</summary>
    private long KeptForAnother(string jobId)
    {
        foreach ((string id, Waiter waiter) in _waiting)
        {
            if (time.GetElapsedTime(waiter.AskedAt) > WaiterLapse)
            {
                _waiting.Remove(id);
            }
        }

        var heldByCaller = _waiting
            .Values.Select(waiter => waiter.Caller)
            .Distinct()
            .ToDictionary(caller => caller, caller => Held(isAside: false, caller));
        (string firstId, Waiter first) = _waiting.MinBy(pair => (heldByCaller[pair.Value.Caller], pair.Value.Since));
        return firstId == jobId ? 0 : first.Bytes;
    }

    private sealed record Grant(string Caller, long Bytes, bool IsAside, bool HasPassed);

    private sealed record Waiter(string Caller, long Bytes, long Since, long AskedAt);
}
