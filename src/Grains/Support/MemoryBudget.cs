namespace JabCluster.Grains;

/// <summary>
/// Shares a silo's memory between open jobs. Most of it goes out in turn, first to the caller that holds least, so a large job is
/// not passed for ever. An eighth is for small jobs, of which no caller can take all. It is not thread-safe.
/// </summary>
internal sealed class MemoryBudget(JobOptions options, TimeProvider time)
{
    // A job that still waits asks at least twice a second.
    private static readonly TimeSpan WaiterLapse = TimeSpan.FromSeconds(2);

    private readonly long _asideBytes = options.Limits.MaxOpenJobBytes / 8;
    private readonly Dictionary<string, Grant> _granted = [];
    private readonly Dictionary<string, Waiter> _waiting = [];

    private long MainBytes => options.Limits.MaxOpenJobBytes - _asideBytes;

    /// <summary>Asks for a job's memory. A job that is refused keeps its turn as long as it keeps asking.</summary>
    public bool TryTake(string jobId, string caller, long bytes)
    {
        // The largest job counts for all of the main part, so it runs alone but for small ones.
        long charged = Math.Min(bytes, MainBytes);
        long now = time.GetTimestamp();
        _waiting[jobId] = new Waiter(caller, charged, _waiting.GetValueOrDefault(jobId)?.Since ?? now, now);

        bool fitsMain = Held(isAside: false) + charged + KeptForAnother(jobId) <= MainBytes;
        bool fitsAside = Held(isAside: true, caller) + charged <= _asideBytes - Held(isAside: true);
        if (!fitsMain && !fitsAside)
        {
            return false;
        }

        _waiting.Remove(jobId);
        _granted[jobId] = new Grant(caller, charged, IsAside: !fitsMain);
        return true;
    }

    public void Release(string jobId) => _granted.Remove(jobId);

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

    private sealed record Grant(string Caller, long Bytes, bool IsAside);

    private sealed record Waiter(string Caller, long Bytes, long Since, long AskedAt);
}
