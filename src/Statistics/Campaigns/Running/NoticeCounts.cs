namespace JabCluster.Statistics.Campaigns;

/// <summary>Counts the failures or warnings of runs by kind, in bounded memory.</summary>
internal sealed class NoticeCounts
{
    public const string Failed = "failed";

    private const int MostKinds = 24;

    private readonly OrderedDictionary<string, RunNotice> _kinds = [];

    public IReadOnlyList<RunNotice> All => _kinds.Values;

    public void Add(RunNotice notice)
    {
        // Failures have no code, and one cause is worded with different rows and counts.
        string kind = notice.Code != Failed ? notice.Code : string.Concat(notice.Message.Where(char.IsLetter));
        if (_kinds.Count >= MostKinds && !_kinds.ContainsKey(kind))
        {
            (kind, notice) = ("Otherreasons", notice with { Message = "Other reasons." });
        }

        _kinds[kind] = _kinds.TryGetValue(kind, out RunNotice? known) ? known with { Runs = known.Runs + notice.Runs } : notice;
    }
}
