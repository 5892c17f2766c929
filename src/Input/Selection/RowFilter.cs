using System.Globalization;
using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Which rows are wanted by their cells, and to which chain each belongs.</summary>
internal sealed class RowFilter
{
    private readonly TableSource _source;
    private readonly Condition[] _conditions;
    private readonly Dictionary<string, int> _chains = [];

    public RowFilter(TableSource source, ColumnChoice choice, ReadOptions options)
    {
        _source = source;
        _conditions =
        [
            .. options.Where.GroupBy(
                condition => choice.Find(condition.Column, Mention.Where),
                (column, alike) => new Condition(column, [.. alike.Select(condition => condition.Value.Trim())])
            ),
        ];
        ChainColumn = options.Chain is null ? null : choice.Find(options.Chain, Mention.Chain);
        foreach (FileColumn column in _conditions.Select(condition => condition.Column).Append(ChainColumn).OfType<FileColumn>())
        {
            column.Selects = true;
        }
    }

    public FileColumn? ChainColumn { get; }

    /// <summary>The chains' labels, in the order in which they first appear.</summary>
    public List<string> Labels { get; } = [];

    public bool HasConditions => _conditions.Length > 0;

    /// <summary>What is true of the rows that it leaves out.</summary>
    public string Rejects =>
        string.Join(
            " or ",
            _conditions.Select(condition =>
                $"{CellText.Quote(condition.Column.Name)} is {(condition.Values.Length > 1 ? "none of" : "not")} {CellText.List([.. condition.Values])}"
            )
        );

    /// <summary>Whether the column is the same in all rows of a chain.</summary>
    public bool Fixes(FileColumn column) =>
        column == ChainColumn
        || Array.Exists(_conditions, condition => condition.Column == column && condition.Values.Length == 1);

    /// <summary>The sample's wanted rows of one chain; all of its rows if it has too few such.</summary>
    public List<SampleRow> OneChainOf(List<SampleRow> sample)
    {
        List<SampleRow> kept = sample.FindAll(row =>
            Array.TrueForAll(_conditions, condition => condition.IndexOf(row[condition.Column.Index]) >= 0)
        );
        if (ChainColumn is { Index: int label })
        {
            kept = kept.FindAll(row => row[label] == kept[0][label]);
        }

        return kept.Count > 2 ? kept : sample;
    }

    public bool Keeps(RowReader row)
    {
        bool keeps = true;
        foreach (Condition condition in _conditions)
        {
            keeps &= condition.Admits(row[condition.Column.Index]);
        }

        return keeps;
    }

    /// <summary>The current row's chain, from 0.</summary>
    public int ChainOf(RowReader row)
    {
        if (ChainColumn is null)
        {
            return 0;
        }

        ReadOnlySpan<char> label = row[ChainColumn.Index];
        if (_chains.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(label, out int chain))
        {
            return chain;
        }

        if (label.IsEmpty)
        {
            throw _source.Problem(
                row.Line,
                ChainColumn.Name,
                $"the row has no label, so {Mention.Chain} cannot place it. Fill it in."
            );
        }

        if (Labels.Count == DataSet.MaxChains)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"{_source.Name} has more than the limit of {DataSet.MaxChains:N0} labels in {CellText.Quote(ChainColumn.Name)}. "
                    + $"{Mention.Chain} takes the column that says which run a row belongs to."
            );
        }

        Labels.Add(label.ToString());
        return _chains[Labels[^1]] = Labels.Count - 1;
    }

    /// <summary>Refuses a value that no row had, since it is likely a slip.</summary>
    public void CheckEachValueWasMet()
    {
        foreach (Condition condition in _conditions)
        {
            if (condition.Unmet is string value)
            {
                List<string> seen = [.. condition.Seen];
                string some = seen.Count < Condition.MostSeen ? "It holds" : "Its first values are";
                throw new JabInputException(
                    InputFault.UnknownName,
                    Mention.Where,
                    $"{_source.Name} has no row where {CellText.Quote(condition.Column.Name)} is {CellText.Quote(value)}."
                        + $"{Spelling.Suggestion(value, seen)} {some} {CellText.List(seen)}."
                );
            }
        }
    }

    private sealed class Condition(FileColumn column, string[] values)
    {
        public const int MostSeen = 20;

        // As decimals, since long identifiers that differ can be one double.
        private readonly decimal?[] _numbers = Array.ConvertAll(values, value => NumberIn(value));
        private readonly bool[] _met = new bool[values.Length];

        public FileColumn Column => column;

        public string[] Values => values;

        public HashSet<string> Seen { get; } = [];

        public string? Unmet => values.FirstOrDefault(value => !_met[IndexOf(value)]);

        public bool Admits(ReadOnlySpan<char> cell)
        {
            if (Seen.Count < MostSeen)
            {
                Seen.GetAlternateLookup<ReadOnlySpan<char>>().Add(cell);
            }

            int index = IndexOf(cell);
            if (index >= 0)
            {
                _met[index] = true;
            }

            return index >= 0;
        }

        public int IndexOf(ReadOnlySpan<char> cell)
        {
            for (int index = 0; index < values.Length; index++)
            {
                if (cell.SequenceEqual(values[index]) || (_numbers[index] is decimal number && number == NumberIn(cell)))
                {
                    return index;
                }
            }

            return -1;
        }

        private static decimal? NumberIn(ReadOnlySpan<char> text) =>
            decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number)
            && (number != 0 || NumberText.ValueOf(text) == 0)
                ? number
                : null;
    }
}
