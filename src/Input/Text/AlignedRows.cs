using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Rows whose cells are parted by runs of spaces. The base class only finds the lines.</summary>
/// <param name="text">The file, which this reader then owns.</param>
/// <param name="name">Its name in messages.</param>
/// <param name="skip">Lines to pass over unparsed.</param>
/// <param name="cellsHoldSpaces">One space belongs to its cell, as in "New York"; it takes two to part cells.</param>
internal sealed class AlignedRows(TextReader text, string name, int skip, bool cellsHoldSpaces)
    : DelimitedRows(text, name, skip, '~', quoted: false)
{
    private readonly string _name = name;
    private int[] _bounds = new int[64];

    public override ReadOnlySpan<char> this[int column] =>
        column < Count ? CellText.Unquote(WholeLine[_bounds[2 * column].._bounds[(2 * column) + 1]]) : default;

    public override bool MoveNext()
    {
        if (!base.MoveNext())
        {
            return false;
        }

        ReadOnlySpan<char> line = WholeLine;
        Count = 0;
        for (int at = 0; at < line.Length; at++)
        {
            if (line[at] is ' ' or '\t')
            {
                continue;
            }

            if (Count == Limits.Columns)
            {
                throw new JabInputException(
                    InputFault.OverLimit,
                    $"{_name}, line {Line}: more columns than the limit of {Limits.Columns:N0}. "
                        + $"Put each series down a column of its own."
                );
            }

            // A comment's mark stays with its first word, so that "# year flow" has two cells.
            int start = at;
            at = Count == 0 && line[at] == '#' ? line.Length - line[(at + 1)..].TrimStart().Length : at;
            at += line[at..] is ['"', .. var rest] && rest.IndexOf('"') is int closing and >= 0 ? closing + 1 : 0;
            while (at < line.Length && !Parts(line, at))
            {
                at++;
            }

            if (2 * Count == _bounds.Length)
            {
                Array.Resize(ref _bounds, 2 * _bounds.Length);
            }

            (_bounds[2 * Count], _bounds[(2 * Count) + 1]) = (start, at);
            Count++;
        }

        return true;
    }

    private bool Parts(ReadOnlySpan<char> line, int at) =>
        line[at] == '\t' || (line[at] == ' ' && (!cellsHoldSpaces || line[(at + 1)..] is [' ' or '\t', ..]));
}
