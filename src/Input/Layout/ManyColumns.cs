using System.IO.Enumeration;
using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Finds the columns of a comparison or of a run on each series: all that hold series, unless some are named.</summary>
internal sealed class ManyColumns(string file, TablePlan plan, ReadOptions options)
{
    private readonly List<FileColumn> _columns = plan.Layout.Columns;

    public List<ChosenColumn> Choose()
    {
        IEnumerable<FileColumn> named =
            options.Columns.Count == 0 ? _columns.Where(MayBeSeries) : options.Columns.SelectMany(Find);
        List<FileColumn> chosen = [.. named.Concat(Beside().OfType<FileColumn>()).Distinct()];
        if (chosen.Count == 0)
        {
            throw new JabInputException(
                InputFault.Ambiguous,
                $"{file} has no numeric column besides dates and row numbers. Choose with {Mention.Column}: "
                    + $"{CellText.List(_columns.ConvertAll(column => column.Name))}."
            );
        }

        return ColumnChoice.Named(chosen);
    }

    /// <summary>A comparison's benchmark and its outcomes, where it names them.</summary>
    public FileColumn?[] Beside() =>
        options.Job is CompareRequest compare
            ?
            [
                compare.Benchmark is null ? null : plan.Choice.Find(compare.Benchmark, Mention.Benchmark),
                compare.Actual is null ? null : plan.Choice.Find(compare.Actual, Mention.Actual),
            ]
            : [null, null];

    /// <summary>Says which columns were not taken for series, unless that is plain: one that labels the rows.</summary>
    public IEnumerable<Warning> Notes(List<ChosenColumn> chosen)
    {
        HashSet<FileColumn> taken = [.. chosen.Select(series => series.Column)];
        List<FileColumn> rest = _columns.FindAll(column =>
            !taken.Contains(column) && !column.Selects && column.Kind != CellKind.Empty
        );
        if (options.Columns.Count == 0 && rest is not ([] or [{ LabelsRows: true }] or [{ Index: 0 }]))
        {
            yield return WarningKind.ColumnsLeftOut.Saying(
                $"Left out, since they hold words, times or counts of rows: "
                    + $"{CellText.List(rest.ConvertAll(column => column.Name))}. "
                    + $"To analyse one, name it with {Mention.Column}."
            );
        }
    }

    // A series may start below the rows from which the layout was found.
    private static bool MayBeSeries(FileColumn column) =>
        column.IsSeries || column is { Kind: CellKind.Empty, HasHeading: true, LabelsRows: false };

    private List<FileColumn> Find(string name)
    {
        if (!name.Contains('*', StringComparison.Ordinal) || _columns.Exists(column => column.Name == name))
        {
            return [plan.Choice.Find(name, Mention.Column)];
        }

        string pattern = name.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("?", @"\?", StringComparison.Ordinal);
        List<FileColumn> matches = _columns.FindAll(column =>
            MayBeSeries(column) && FileSystemName.MatchesSimpleExpression(pattern, column.Name)
        );
        return matches.Count > 0
            ? matches
            : throw new JabInputException(
                InputFault.UnknownName,
                Mention.Column,
                $"{file} has no series whose name fits {CellText.Quote(name)}. Its columns are "
                    + $"{CellText.List(_columns.ConvertAll(column => column.Name))}."
            );
    }
}
