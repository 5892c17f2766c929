using JabCluster.Statistics;
using nietras.SeparatedValues;

namespace JabCluster.Input;

/// <summary>Rows whose cells are parted by one character.</summary>
internal class DelimitedRows : RowReader
{
    private readonly TextReader _text;
    private readonly string _name;
    private readonly SepReader _reader;
    private long _nextLine;

    /// <param name="text">The file, which this reader then owns.</param>
    /// <param name="name">Its name in messages.</param>
    /// <param name="skip">Lines to pass over unparsed.</param>
    /// <param name="separator">What parts the cells.</param>
    /// <param name="quoted">Whether quotation marks enclose cells or are ordinary characters.</param>
    public DelimitedRows(TextReader text, string name, int skip, char separator, bool quoted)
    {
        (_text, _name, _nextLine) = (text, name, skip + 1L);
        SkipLines(text, skip);
        try
        {
            _reader = new SepReaderOptions(new Sep(separator))
            {
                HasHeader = false,
                DisableColCountCheck = true,
                DisableQuotesParsing = !quoted,
                DisableFastFloat = true,
            }.From(text);
        }
        catch (NotSupportedException)
        {
            throw TooLong();
        }
    }

    public override bool StartsQuoted => WholeLine is ['"', ..];

    protected ReadOnlySpan<char> WholeLine => _reader.Current.Span;

    public override ReadOnlySpan<char> this[int column] =>
        column < Count ? CellText.Unquote(_reader.Current[column].Span) : default;

    public override bool MoveNext()
    {
        try
        {
            if (!_reader.MoveNext())
            {
                return false;
            }
        }
        catch (NotSupportedException)
        {
            throw TooLong();
        }

        SepReader.Row row = _reader.Current;

        // Sep's own count is off for the first row of a file without a header.
        (Line, Count) = (_nextLine, row.ColCount);
        if (row.Span.Length > Limits.LineLength)
        {
            throw TooLong();
        }

        _nextLine++;
        if (Count > Limits.Columns)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"{_name}, line {Line}: {Count:N0} columns are more than the limit of {Limits.Columns:N0}. "
                    + $"Put each series down a column of its own."
            );
        }

        if (row.Span.ContainsAny('\n', '\r'))
        {
            RefuseStrayQuote(row);
            _nextLine += row.Span.Count('\n') + row.Span.Count('\r') - row.Span.Count("\r\n");
        }

        return true;
    }

    public override void Dispose()
    {
        _reader.Dispose();
        _text.Dispose();
    }

    // Character by character, since a line above the table has no limit on its length.
    private static void SkipLines(TextReader text, int lines)
    {
        while (lines > 0 && text.Read() is int character and >= 0)
        {
            lines -= character == '\n' || (character == '\r' && text.Peek() != '\n') ? 1 : 0;
        }
    }

    // A quoted cell may span lines, but one stray mark would swallow the rows below it unseen.
    private void RefuseStrayQuote(SepReader.Row row)
    {
        for (int column = 0; column < row.ColCount; column++)
        {
            ReadOnlySpan<char> cell = row[column].Span.Trim(" \t");
            if (
                cell.ContainsAny('\n', '\r')
                && !(cell is ['"', .. var inside, '"'] && inside.Count('"') == 2 * inside.Count("\"\""))
            )
            {
                throw new JabInputException(
                    InputFault.Malformed,
                    $"{_name}, line {Line}: a quotation mark is not closed. Close it, or remove it."
                );
            }
        }
    }

    private JabInputException TooLong() =>
        new(
            InputFault.OverLimit,
            $"{_name}, line {_nextLine}: longer than the limit of {Limits.LineLength:N0} characters. "
                + $"Put one row on each line, and close any quotation mark."
        );
}
