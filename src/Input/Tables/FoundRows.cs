namespace JabCluster.Input;

/// <summary>The lines of one table, without the text around it and between its rows. They keep their numbers.</summary>
internal sealed class FoundRows(RowReader file, FoundTable table) : RowReader
{
    private int _nextInterruption;

    public override bool StartsQuoted => file.StartsQuoted;

    public override ReadOnlySpan<char> this[int column] => file[column];

    public override double? StoredNumber(int column) => file.StoredNumber(column);

    public override bool MoveNext()
    {
        while (file.Line < table.LastLine && file.MoveNext())
        {
            if (file.Line >= table.FirstLine && !Interrupts(file.Line))
            {
                (Line, Count) = (file.Line, file.Count);
                return true;
            }
        }

        return false;
    }

    public override void Dispose() => file.Dispose();

    private bool Interrupts(long line)
    {
        List<(long First, long Last)> stretches = table.Interruptions;
        while (_nextInterruption < stretches.Count && stretches[_nextInterruption].Last < line)
        {
            _nextInterruption++;
        }

        return _nextInterruption < stretches.Count && stretches[_nextInterruption].First <= line;
    }
}
