namespace JabCluster.Input;

/// <summary>The rows of a text file or a sheet, one at a time.</summary>
internal abstract class RowReader : IDisposable
{
    /// <summary>Where the current row starts, from 1.</summary>
    public long Line { get; protected set; }

    /// <summary>The cells in the current row.</summary>
    public int Count { get; protected set; }

    /// <summary>Whether the current row's first cell is in quotation marks.</summary>
    public virtual bool StartsQuoted => false;

    /// <summary>A cell without its quotes and surrounding spaces; empty past the end of the row.</summary>
    public abstract ReadOnlySpan<char> this[int column] { get; }

    public abstract bool MoveNext();

    /// <summary>A cell that the file stores as a number, so that no decimal mark applies.</summary>
    public virtual double? StoredNumber(int column) => null;

    public abstract void Dispose();

    /// <summary>The next rows, with each cell's kind.</summary>
    /// <param name="endsMidRow">The reader holds only the start of a file, so its last row is incomplete.</param>
    public List<SampleRow> Sample(bool endsMidRow = false)
    {
        const int MostCells = 200_000;
        var sample = new List<SampleRow>();

        // Some samplers put their whole model in comments above the table.
        int comments = 0;
        for (
            int cells = 0;
            sample.Count - comments < Limits.SampleRows && (cells < MostCells || sample.Count < 20);
            cells += Count
        )
        {
            if (!MoveNext())
            {
                return endsMidRow && sample.Count > 1 ? sample[..^1] : sample;
            }

            sample.Add(Keep());
            comments += sample[^1].IsComment ? 1 : 0;
        }

        return sample;
    }

    /// <summary>A copy of the current row.</summary>
    public SampleRow Keep()
    {
        string[] texts = new string[Count];
        for (int column = 0; column < Count; column++)
        {
            texts[column] = this[column].ToString();
        }

        return new SampleRow(Line, texts) { StartsQuoted = StartsQuoted };
    }
}
