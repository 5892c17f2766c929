using System.Globalization;
using System.Text;

namespace JabCluster.Input;

/// <summary>The values of which a row must have one in a column, and what the rows had.</summary>
internal sealed class ColumnCondition(FileColumn column, string[] values)
{
    private const int MostSeen = 10_000;

    // As decimals, since long identifiers that differ can be one double.
    private readonly decimal?[] _numbers = Array.ConvertAll(values, value => NumberIn(value));
    private readonly bool[] _met = new bool[values.Length];

    // Each label so far with the value that it matches, or -1.
    private readonly Dictionary<string, int> _seen = [];

    public FileColumn Column => column;

    public string[] Values => values;

    public IEnumerable<string> Seen => _seen.Keys;

    /// <summary>What is true of a row that does not meet it.</summary>
    public string Failure =>
        $"{CellText.Quote(column.Name)} is {(values.Length > 1 ? "none of" : "not")} {CellText.List([.. values])}";

    /// <summary>A value that no row had.</summary>
    public string? Unmet => values.FirstOrDefault(value => !_met[Array.IndexOf(values, value)]);

    /// <summary>A label that differs from a value only in case, width or the marks at its ends.</summary>
    public string? NearMiss =>
        Seen.FirstOrDefault(label =>
            _seen[label] < 0
            && label.Any(char.IsLetter)
            && Array.Exists(values, value => ColumnChoice.SameName(Bare(value), Bare(label)))
        );

    /// <summary>Two labels that a value matches as one number, though they may name two things, as 3.1 and 3.10 can.</summary>
    public string[]? Confused =>
        _seen
            .Where(label => label.Value >= 0)
            .GroupBy(label => label.Value, label => label.Key)
            .FirstOrDefault(alike => _numbers[alike.Key] is not null && alike.Count() > 1)
            ?.ToArray();

    public bool Admits(ReadOnlySpan<char> cell)
    {
        if (!_seen.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out int index))
        {
            index = IndexOf(cell);
            if (_seen.Count < MostSeen)
            {
                _seen.Add(cell.ToString(), index);
            }
        }

        if (index >= 0)
        {
            _met[index] = true;
        }

        return index >= 0;
    }

    /// <returns>The value that the cell matches, or -1.</returns>
    public int IndexOf(ReadOnlySpan<char> cell)
    {
        for (int index = 0; index < values.Length; index++)
        {
            if (
                values[index] is ['"', .., '"']
                    ? cell.SequenceEqual(values[index].AsSpan(1..^1))
                    : cell.SequenceEqual(values[index])
            )
            {
                return index;
            }
        }

        for (int index = 0; index < values.Length; index++)
        {
            bool matches = _numbers[index] is decimal number
                ? number == NumberIn(cell)
                : !Ascii.IsValid(cell) && Accents.Decompose(cell.ToString()) == Accents.Decompose(values[index]);
            if (matches)
            {
                return index;
            }
        }

        return -1;
    }

    private static string Bare(string label) => string.Concat(label.Select(NumberText.Fold)).Trim('.', ',', ';', '*', '\'', ' ');

    // A decimal rounds what is tiny to zero.
    private static decimal? NumberIn(ReadOnlySpan<char> text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
        && (number != 0 || NumberText.ValueOf(text) == 0)
            ? number
            : null;
}
