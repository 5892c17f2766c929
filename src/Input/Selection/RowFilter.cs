using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Which rows are wanted by their cells, and to which chain each belongs.</summary>
internal sealed class RowFilter
{
    private readonly TableSource _source;
    private readonly bool _labelsSeries;
    private readonly ColumnCondition[] _conditions;
    private readonly Dictionary<string, int> _chains = [];

    public RowFilter(TableSource source, ColumnChoice choice, ReadOptions options)
    {
        _source = source;
        _conditions =
        [
            .. options.Where.GroupBy(
                condition => choice.Find(condition.Column, Mention.Where),
                (column, alike) => new ColumnCondition(column, [.. alike.Select(condition => condition.Value.Trim())])
            ),
        ];
        _labelsSeries = options.By is not null;
        ChainColumn = (options.By ?? options.Chain) is string labels ? choice.Find(labels, LabelOption) : null;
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
    public string Rejects => string.Join(" or ", _conditions.Select(condition => condition.Failure));

    public int MostLabels => _labelsSeries ? DataSet.MaxSeries : DataSet.MaxChains;

    private Mention LabelOption => _labelsSeries ? Mention.By : Mention.Chain;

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
        foreach (ColumnCondition condition in _conditions)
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
                $"the row has no label, so {LabelOption} cannot place it. Fill it in."
            );
        }

        if (Labels.Count == MostLabels)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"{_source.Name} has more than the limit of {MostLabels:N0} labels in {CellText.Quote(ChainColumn.Name)}. "
                    + $"{LabelOption} takes the column that says which {(_labelsSeries ? "series" : "run")} a row belongs to."
            );
        }

        Labels.Add(label.ToString());
        return _chains[Labels[^1]] = Labels.Count - 1;
    }

    /// <summary>Warns of rows that were left out for what may be a slip in their label.</summary>
    public void AddWarnings(List<Warning> warnings)
    {
        foreach (ColumnCondition condition in _conditions)
        {
            if (condition.NearMiss is string label)
            {
                warnings.Add(
                    WarningKind.LinesIgnored.Saying(
                        $"Rows where {CellText.Quote(condition.Column.Name)} is {CellText.Quote(label)} were left out. "
                            + $"If that is another spelling of the value, add "
                            + $"{Mention.Where} {CellText.Argument($"{condition.Column.Name}={label}")}."
                    )
                );
            }
        }
    }

    /// <summary>Refuses a value that no row had, since it is likely a slip, and one that two labels had.</summary>
    public void CheckEachValueWasMet()
    {
        foreach (ColumnCondition condition in _conditions)
        {
            if (condition.Confused is [string one, string other, ..])
            {
                string Typed(string label) => CellText.Argument($"{condition.Column.Name}={label}");
                throw new JabInputException(
                    InputFault.Ambiguous,
                    $"{_source.Name} has both {CellText.Quote(one)} and {CellText.Quote(other)} in "
                        + $"{CellText.Quote(condition.Column.Name)}. "
                        + $"For one of them, quote it as text: {Mention.Where} {Typed($"\"{other}\"")}. "
                        + $"For both, pass {Mention.Where} {Typed(one)} {Mention.Where} {Typed(other)}."
                );
            }

            if (condition.Unmet is string value)
            {
                List<string> seen = [.. condition.Seen];
                throw new JabInputException(
                    InputFault.UnknownName,
                    Mention.Where,
                    $"{_source.Name} has no row where {CellText.Quote(condition.Column.Name)} is {CellText.Quote(value)}."
                        + $"{Spelling.Suggestion(value, seen)} It holds {CellText.List(seen)}."
                );
            }
        }
    }
}
