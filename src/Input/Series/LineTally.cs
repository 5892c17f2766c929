namespace JabCluster.Input;

/// <summary>How many lines were of some sort, and where the first was.</summary>
internal sealed class LineTally
{
    public long Count { get; private set; }

    public long FirstLine { get; private set; }

    public void Add(long line, long count = 1) => (FirstLine, Count) = (Count == 0 ? line : FirstLine, Count + count);

    public void Clear() => Count = 0;

    public string Describe(TableSource source) =>
        Count == 1 ? source.Place(FirstLine) : $"{Count:N0} rows, the first on {source.Place(FirstLine)}";
}
