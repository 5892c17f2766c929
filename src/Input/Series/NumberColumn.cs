using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Reads one column's cells as numbers, holding them all to one decimal mark and one unit.</summary>
internal sealed class NumberColumn
{
    private readonly TableSource _source;
    private readonly TableLayout _layout;
    private readonly FileColumn _column;
    private readonly ReadOptions _options;
    private readonly MissingCodes _codes;
    private DecimalMark? _mark;
    private string? _assumedPointIn;
    private char? _unit;

    public NumberColumn(TableSource source, TableLayout layout, FileColumn column, ReadOptions options)
    {
        _source = source;
        _layout = layout;
        _column = column;
        _options = options;
        _codes = new MissingCodes(options.MissingCodes);
        _mark = options.DecimalMark ?? MarkShownBy([column]);
    }

    /// <summary>The number in the reader's current row; false when the cell is a gap.</summary>
    /// <exception cref="JabInputException">The cell is neither.</exception>
    public bool TryRead(RowReader row, out double value)
    {
        if (row.StoredNumber(_column.Index) is double stored)
        {
            value = stored;
            return double.IsFinite(value) && !_codes.Match(value);
        }

        ReadOnlySpan<char> cell = row[_column.Index];
        if (_codes.Match(cell))
        {
            value = 0;
            return false;
        }

        if (_mark is null && cell.ContainsAny(".,．，"))
        {
            _mark = NumberText.MarkOf(cell, out bool ambiguous) ?? (ambiguous ? Settle(row.Line, cell) : null);
        }

        if (!NumberText.TryParse(cell, _mark ?? DecimalMark.Point, out value, out char unit))
        {
            return CellText.IsMissing(cell) ? false : throw NotANumber(row.Line, cell);
        }

        if (_codes.Match(value))
        {
            return false;
        }

        // Ledgers put a currency sign on some rows only, and zero needs no unit.
        if (unit != _unit && value != 0 && (unit != default || _unit is null or '%'))
        {
            _unit =
                _unit is null || (_unit == default(char) && unit != '%')
                    ? unit
                    : throw _source.Problem(
                        row.Line,
                        _column.Name,
                        $"{CellText.Quote(cell)} is not in the unit of the cells above it. "
                            + $"Give every cell the same percent or currency sign, or none."
                    );
        }

        return true;
    }

    /// <summary>Whether the cell in the reader's current row is a gap, whatever else it may be.</summary>
    public bool IsGap(RowReader row)
    {
        ReadOnlySpan<char> cell = row[_column.Index];
        return CellText.IsMissing(cell)
            || _codes.Match(cell)
            || (NumberText.ValueOf(cell) is double value && _codes.Match(value));
    }

    public void AddWarnings(List<Warning> warnings)
    {
        if (_unit == '%')
        {
            warnings.Add(
                WarningKind.Percent.Saying(
                    $"The percentages in {CellText.Quote(_column.Name)} were read as fractions: 5% is 0.05."
                )
            );
        }

        if (_assumedPointIn is not null)
        {
            warnings.Add(
                WarningKind.DecimalAssumed.Saying(
                    $"Numbers such as {_assumedPointIn} in {CellText.Quote(_column.Name)} were read with a decimal "
                        + $"point. If it parts thousands, pass {Mention.Decimal.Set("comma")}."
                )
            );
        }
    }

    // The mark of most of the cells that can be read only one way. A sheet's stored numbers say nothing about its text.
    private DecimalMark? MarkShownBy(List<FileColumn> columns)
    {
        int lead = 0;
        foreach (SampleRow row in _layout.Body)
        {
            foreach (FileColumn column in columns)
            {
                lead += NumberText.MarkOf(_codes.Match(row[column.Index]) ? "" : row[column.Index], out _) switch
                {
                    DecimalMark.Point when !_source.IsSheet => 1,
                    DecimalMark.Comma => -1,
                    DecimalMark.Point or null => 0,
                };
            }
        }

        return lead == 0 ? null
            : lead > 0 ? DecimalMark.Point
            : DecimalMark.Comma;
    }

    // The cell is like 1,234 or 1.234, and nothing in its column has told which mark is decimal.
    private DecimalMark Settle(long line, ReadOnlySpan<char> cell)
    {
        bool hasPoint = cell.Contains('.');
        if (hasPoint && _source.Delimiter == Delimiter.Comma)
        {
            return DecimalMark.Point;
        }

        if (MarkShownBy(_layout.Columns.FindAll(column => column.Kind == CellKind.Number)) is DecimalMark shown)
        {
            return shown;
        }

        // 963 beside 1.120 suggests thousands, and so does the semicolon, which is used where the comma is decimal.
        bool besideHundreds = _layout.Body.Exists(row =>
            row[_column.Index].TrimStart('-') is [>= '1' and <= '9', >= '0' and <= '9', >= '0' and <= '9']
        );
        if (!hasPoint || besideHundreds || _source.Delimiter == Delimiter.Semicolon)
        {
            throw _source.Problem(
                line,
                _column.Name,
                $"in {CellText.Quote(cell)} the {(hasPoint ? "point" : "comma")} could be decimal or part thousands. "
                    + $"Name the decimal mark: {Mention.Decimal.Set("point")} or {Mention.Decimal.Set("comma")}.",
                InputFault.Ambiguous
            );
        }

        _assumedPointIn = _source.Delimiter == Delimiter.Tab ? CellText.Quote(cell) : null;
        return DecimalMark.Point;
    }

    private JabInputException NotANumber(long line, ReadOnlySpan<char> cell)
    {
        string quoted = CellText.Quote(cell);
        if (!NumberText.IsNumber(cell))
        {
            return _source.Problem(
                line,
                _column.Name,
                $"{quoted} is not a number. Correct it, name it with {Mention.MissingCode} if it marks a gap, "
                    + $"or choose another column with {Mention.Column}."
            );
        }

        string fault = $"{quoted} is not a number with a decimal {OptionNames.Of(_mark!.Value)}";
        return _options.DecimalMark is null
            ? _source.Problem(
                line,
                _column.Name,
                $"{fault}, which other cells have. Correct it, or name the mark with {Mention.Decimal}."
            )
            : _source.Problem(line, _column.Name, $"{fault}, which {Mention.Decimal} asks for.");
    }
}
