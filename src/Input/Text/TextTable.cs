using System.Text;
using System.Text.RegularExpressions;
using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Opens a text file, finding its encoding and what parts its cells.</summary>
internal sealed partial class TextTable : TableFile
{
    private readonly FileContent _content;
    private readonly string _name;
    private readonly ReadOptions _options;
    private readonly Encoding _encoding;
    private readonly bool _encodingIsGuessed;
    private readonly string _start;

    public TextTable(FileContent content, ReadOptions options)
    {
        (_content, _name, _options) = (content, content.Name, options);
        (_encoding, _encodingIsGuessed) = TextDecoder.Detect(content.Head, _name, options.Encoding);
        using TextReader head = OpenHead();
        char[] start = new char[Math.Min(content.Head.Count, 1 << 18)];
        _start = new string(start, 0, head.ReadBlock(start));

        // A line of JSON may also stand above a table, whose rows start with digits.
        if (options.Skip is null && JsonStart().IsMatch(_start) && !NumberAtLineStart().IsMatch(_start))
        {
            throw new JabInputException(InputFault.Malformed, $"{_name} is JSON, not a table. Save the series as CSV or .xlsx.");
        }
    }

    public override string Name => _name;

    public override string Unit => "line";

    public override bool CanReread => _content.CanReread;

    public override IReadOnlyList<Delimiter?> Delimiters =>
        _options.Delimiter is Delimiter given ? [given] : [.. Candidates.Union([Delimiter.Space]), null];

    // Commas and spaces come last because they also occur inside numbers and names.
    private Delimiter[] Candidates =>
        Array.FindAll([Delimiter.Tab, Delimiter.Semicolon, Delimiter.Pipe, Delimiter.Comma, Delimiter.Space], delimiter =>
            _start.Contains(CharacterOf(delimiter), StringComparison.Ordinal)
        );

    public override TableSource OpenWhole()
    {
        Split split = ChooseSplit();
        long lines = Math.Max(_start.AsSpan().Count('\n'), _start.AsSpan().Count('\r')) + 1;
        long expectedRows = _content.KnownLength * lines / Math.Max(1, _start.Length);
        RowReader rows = OpenRows(TextDecoder.Open(_content.Open(), _encoding), split.Delimiter, split.CellsHoldSpaces);
        return TransposedRow.IfList(Describe(split.Sample, rows, split.Delimiter, expectedRows));
    }

    public override RowReader OpenRows(Delimiter? delimiter) =>
        OpenRows(TextDecoder.Open(_content.Open(), _encoding), delimiter, cellsHoldSpaces: false);

    protected override TableSource Describe(List<SampleRow> sample, RowReader rows, Delimiter? delimiter, long expectedRows) =>
        new(_name, sample, rows)
        {
            Delimiter = delimiter,
            EncodingIsGuessed = _encodingIsGuessed,
            ExpectedRows = expectedRows,
        };

    [GeneratedRegex("""\A[\[\s]*\{\s*"[^"\n]*"\s*:|\A\s*\[\s*\[""")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"[\r\n]-?[0-9]")]
    private static partial Regex NumberAtLineStart();

    private static char CharacterOf(Delimiter? delimiter) =>
        delimiter switch
        {
            Delimiter.Comma => ',',
            Delimiter.Tab => '\t',
            Delimiter.Pipe => '|',
            Delimiter.Space => ' ',

            // A file of one column is still split, so that a row with more in it is noticed.
            Delimiter.Semicolon or null => ';',
        };

    private TextReader OpenHead() => TextDecoder.Open(_content.OpenHead(), _encoding);

    private RowReader OpenRows(TextReader text, Delimiter? delimiter, bool cellsHoldSpaces) =>
        delimiter == Delimiter.Space
            ? new AlignedRows(text, _name, _options.Skip ?? 0, cellsHoldSpaces)
            : new DelimitedRows(
                text,
                _name,
                _options.Skip ?? 0,
                CharacterOf(delimiter),
                QuotesEncloseCells(CharacterOf(delimiter))
            );

    // Where marks appear but none starts a cell, they are inches or seconds of arc.
    private bool QuotesEncloseCells(char separator)
    {
        for (int at = _start.IndexOf('"', StringComparison.Ordinal); at >= 0; at = _start.IndexOf('"', at + 1))
        {
            if (_start.AsSpan(0, at).TrimEnd(' ') is not [.., char before] || before is '\n' or '\r' || before == separator)
            {
                return true;
            }
        }

        return !_start.Contains('"', StringComparison.Ordinal);
    }

    private Split SplitBy(Delimiter? delimiter, bool cellsHoldSpaces = false)
    {
        using RowReader rows = OpenRows(OpenHead(), delimiter, cellsHoldSpaces);
        return new Split(delimiter, cellsHoldSpaces, rows.Sample(endsMidRow: !_content.HeadIsAll));
    }

    private Split SplitAs(Delimiter delimiter)
    {
        Split split = SplitBy(delimiter);
        return
            delimiter == Delimiter.Space
            && SplitBy(delimiter, cellsHoldSpaces: true) is { Width: > 1 } wide
            && wide.RowsOfUsualWidth > split.RowsOfUsualWidth
            ? wide
            : split;
    }

    private Split ChooseSplit()
    {
        if (_options.Delimiter is Delimiter given)
        {
            return SplitAs(given);
        }

        JabInputException? refusal = null;
        foreach (Delimiter delimiter in Candidates)
        {
            try
            {
                if (SplitAs(delimiter) is not { IsTable: true } split)
                {
                    continue;
                }

                if (
                    delimiter == Delimiter.Comma
                    && !split.IsAllValues
                    && SplitAs(Delimiter.Space) is { IsTable: true, IsAllValues: true } aligned
                )
                {
                    split = aligned;
                }

                return split.Delimiter is Delimiter.Comma or Delimiter.Space && AsOneColumn(split) is Split single
                    ? single
                    : split;
            }
            catch (JabInputException problem)
            {
                // What is malformed under one delimiter may be sound under the next.
                refusal ??= problem;
                if (delimiter == Delimiter.Comma)
                {
                    throw;
                }
            }
        }

        return refusal is null ? SplitBy(null) : throw refusal;
    }

    // "1,5" and "1 200" may each be one number or two cells.
    private Split? AsOneColumn(Split table)
    {
        int first = table.Sample.FindIndex(row => row.HasNumber && row.Cells.Length == table.Width);
        SampleRow? above = table.Sample[..first].FindLast(row => row.HasContent && !row.HasNumber);
        bool ragged = table.Sample.Exists(row => row.HasNumber && row.Cells.Length != table.Width);
        string joint = table.Delimiter == Delimiter.Comma ? "," : " ";
        if (
            (above?.Cells.Length == table.Width && !(ragged && table.Delimiter == Delimiter.Space))
            || !table.Sample[first..].TrueForAll(row => !row.HasNumber || NumberText.IsNumber(string.Join(joint, row.Cells)))
        )
        {
            return null;
        }

        Split single = SplitBy(null);
        SampleRow? example = single.Sample.Find(row => row.Line == table.Sample[first].Line && row.HasNumber);
        if (example is null)
        {
            return null;
        }

        bool counts =
            table.Sample.Count > first + 2 && FileColumn.CountsUp(table.Sample[first..].FindAll(row => row.HasNumber), 0);
        return
            _options.DecimalMark is not null
            || ragged
            || (above is not null && !counts)
            || table.Sample[first].Kind(1) != CellKind.Number
            ? single
            : throw new JabInputException(
                InputFault.Ambiguous,
                $"{_name}, line {example.Line}: {CellText.Quote(example[0])} could be one number or {table.Width} cells. "
                    + $"Pass {Mention.Decimal.Set("comma")} or {Mention.Decimal.Set("point")} for one number, "
                    + $"or {Mention.Delimiter} {OptionNames.Of(table.Delimiter!.Value)} for cells."
            );
    }

    private sealed class Split(Delimiter? delimiter, bool cellsHoldSpaces, List<SampleRow> sample)
    {
        public Delimiter? Delimiter => delimiter;

        public bool CellsHoldSpaces => cellsHoldSpaces;

        public List<SampleRow> Sample => sample;

        public int Width { get; } = SampleRow.UsualWidth(sample);

        public int RowsOfUsualWidth => sample.FindAll(row => row.HasContent && row.Cells.Length == Width).Count;

        /// <summary>Whether most rows come apart into numbers and dates alone.</summary>
        public bool IsAllValues =>
            2 * sample.FindAll(row => row.HasNumber && !row.HasText).Count > sample.FindAll(row => row.HasNumber).Count;

        /// <summary>
        /// Whether this delimiter parts most of the later lines, which are past any title, into cells with a number among them.
        /// </summary>
        public bool IsTable
        {
            get
            {
                List<SampleRow> content = sample.FindAll(row => row.HasContent);
                List<SampleRow> parted = content.FindAll(row =>
                    (delimiter == Input.Delimiter.Tab ? row.Filled : row.Cells.Length) > 1 && row.HasNumber
                );
                return Width > 1
                    && parted.Count > 0
                    && 2 * parted.Count >= content.FindAll(row => row.Line >= parted[0].Line).Count
                    && (parted.Count > 1 || content.Count < 4);
            }
        }
    }
}
