namespace JabCluster.Statistics.Jobs;

/// <summary>Builds a tally field by field.</summary>
internal sealed class TallyWriter
{
    private readonly List<long> _counts = [];
    private readonly List<double> _values = [];
    private readonly List<string> _texts = [];

    public void Count(long count) => _counts.Add(count);

    public void Value(double value) => _values.Add(value);

    public void Values(IEnumerable<double> values) => _values.AddRange(values);

    public void Text(string text) => _texts.Add(text);

    public Tally ToTally() => new([.. _counts], [.. _values]) { Texts = [.. _texts] };
}

/// <summary>Reads a tally's fields in the order that a <see cref="TallyWriter"/> was given them.</summary>
internal sealed class TallyReader(Tally tally)
{
    private int _counts;
    private int _values;
    private int _texts;

    public long Count() => tally.Counts[_counts++];

    public double Value() => tally.Values[_values++];

    public double[] Values(int length)
    {
        _values += length;
        return tally.Values[(_values - length).._values];
    }

    public string Text() => tally.Texts[_texts++];
}
