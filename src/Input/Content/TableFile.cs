using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>A text file or a workbook's sheet. Only the rows that were opened last can be read.</summary>
internal abstract class TableFile : IDisposable
{
    /// <summary>What messages call it.</summary>
    public abstract string Name { get; }

    /// <summary>What messages call a row.</summary>
    public abstract string Unit { get; }

    /// <summary>Whether it can be opened more than once.</summary>
    public abstract bool CanReread { get; }

    /// <summary>The ways in which its lines might part into cells, the likeliest first.</summary>
    public abstract IReadOnlyList<Delimiter?> Delimiters { get; }

    /// <summary>Tells the form from the content.</summary>
    public static TableFile Open(FileContent content, ReadOptions options)
    {
        JabInputException Unread(string what) => new(InputFault.Malformed, $"{content.Name} is {what}");
        return content.Head.AsSpan() switch
        {
            [0x50, 0x4B, 3, 4, ..] => Workbook.Unpack(content, options),
            [0xD0, 0xCF, 0x11, 0xE0, ..] => throw Unread(
                "an old .xls workbook or has a password. Save it as .xlsx or CSV without one."
            ),
            [0x1F, 0x8B, ..] => throw Unread("compressed twice. Unpack it first."),
            [0x42, 0x5A, 0x68, _, 0x31, 0x41, ..] or [0xFD, 0x37, 0x7A, 0x58, ..] or [0x28, 0xB5, 0x2F, 0xFD, ..] => throw Unread(
                "compressed with bzip2, xz or zstd, and only gzip is read. Unpack it first."
            ),
            _ when options.Sheet is not null => throw new JabInputException(
                InputFault.ConflictingOptions,
                $"{content.Name} is not an .xlsx workbook, so {Mention.Sheet} does not apply."
            ),
            _ => new TextTable(content, options),
        };
    }

    /// <summary>All of it, as one table.</summary>
    public abstract TableSource OpenWhole();

    public abstract RowReader OpenRows(Delimiter? delimiter);

    /// <summary>One of its tables.</summary>
    public TableSource OpenPart(FoundTable table, Delimiter? delimiter)
    {
        List<SampleRow> sample;
        using (var start = new FoundRows(OpenRows(delimiter), table))
        {
            sample = start.Sample();
        }

        return Describe(sample, new FoundRows(OpenRows(delimiter), table), delimiter, table.Rows);
    }

    public virtual void Dispose() { }

    protected abstract TableSource Describe(List<SampleRow> sample, RowReader rows, Delimiter? delimiter, long expectedRows);
}
