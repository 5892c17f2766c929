using System.Text;
using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Finds the columns that a request means.</summary>
internal sealed class ColumnChoice(string file, List<FileColumn> columns)
{
    public static bool SameName(string heading, string name) =>
        Key(heading).Equals(Key(name), StringComparison.OrdinalIgnoreCase);

    /// <summary>Columns that share a heading go by their positions.</summary>
    public static List<ChosenColumn> Named(List<FileColumn> chosen)
    {
        ILookup<string, FileColumn> byName = chosen.Distinct().ToLookup(column => column.Name);
        return chosen.ConvertAll(column => new ChosenColumn(
            column,
            byName[column.Name].Count() > 1 ? $"column{column.Index + 1}" : column.Name
        ));
    }

    /// <summary>The only series in the file; null when there are several or none.</summary>
    public FileColumn? Default()
    {
        List<FileColumn> series = columns.FindAll(column => column.IsSeries);
        List<FileColumn> used = columns.FindAll(column => column.Kind != CellKind.Empty || column.HasHeading);

        // A column of words or gaps is still chosen when nothing else could be, so that its first bad cell is named.
        return series is [FileColumn only] ? only
            : series.Count > 0 ? null
            : used switch
            {
                [FileColumn lone] when !FileColumn.IsTimeName(lone.Name) && !lone.Selects => lone,
                [{ LabelsRows: true }, { LabelsRows: false } last] => last,
                _ => null,
            };
    }

    /// <summary>The columns in the statistic's order, each with the name that the request will use.</summary>
    public List<ChosenColumn> Series(ReadOptions options, StatisticColumns needs)
    {
        if (options.Columns.Count > DataSet.MaxColumns)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"At most {DataSet.MaxColumns} columns can be analysed together, not {options.Columns.Count}."
            );
        }

        bool formulaNamesThem =
            options.Columns.Count == 0 && needs.Named.Count > 0 && (needs.Named.Count > 1 || Matches(needs.Named[0]).Count > 0);
        List<FileColumn> chosen =
            options.Columns.Count > 0 ? [.. options.Columns.Select(Find)]
            : formulaNamesThem ? [.. needs.Named.Select(Find)]
            : needs.Least <= 1 && Default() is FileColumn only ? [only]
            : throw Unchosen(options.Statistic, needs);
        return Named(chosen);
    }

    /// <summary>The column that an option names.</summary>
    public FileColumn Find(string name, Mention option) =>
        Matches(name) switch
        {
            [FileColumn only] => only,
            [FileColumn first, FileColumn second, ..] => throw new JabInputException(
                InputFault.Ambiguous,
                $"{file} has several columns named {CellText.Quote(name)}. "
                    + $"Choose by position, such as {option} {first.Index + 1} or {option} {second.Index + 1}."
            ),
            _ when int.TryParse(name, out int position) && position >= 1 && position <= columns.Count => columns[position - 1],
            _ => throw NoSuchColumn(name, option),
        };

    // Spreadsheets leave no-break spaces in headings.
    private static string Key(string name) =>
        Ascii.IsValid(name) ? name.Trim() : Accents.Decompose(name.Replace('\u00A0', ' ').Trim());

    private List<FileColumn> Matches(string name) =>
        columns.FindAll(column => column.Name == name) is [_, ..] exact
            ? exact
            : columns.FindAll(column => SameName(column.Name, name));

    private FileColumn Find(string name) => Find(name, Mention.Column);

    private JabInputException NoSuchColumn(string name, Mention option)
    {
        List<string> names = columns.ConvertAll(column => column.Name);
        Wording advice = "";
        if (names.Exists(known => !Ascii.IsValid(known)))
        {
            advice = $" A position such as 2 also works, and {Mention.Encoding} mends garbled names.";
        }

        return new(
            InputFault.UnknownName,
            option,
            $"{file} has no column {CellText.Quote(name)}.{Spelling.Suggestion(name, names)} Its columns are "
                + $"{CellText.List(names)}.{advice}"
        );
    }

    private JabInputException Unchosen(string statistic, StatisticColumns needs)
    {
        List<FileColumn> series = columns.FindAll(column => column.IsSeries);
        string choices = CellText.List(
            (series.Count >= Math.Max(1, needs.Least) ? series : columns).ConvertAll(column => column.Name)
        );
        if (needs.Least > 1)
        {
            string wanted = $"{(needs.Most > needs.Least ? "at least " : "")}{needs.Least} columns";
            return new(
                InputFault.Ambiguous,
                $"{statistic} takes {wanted}. Name each with {Mention.Column}, in order; {file} has {choices}."
            );
        }

        string found = series.Count > 1 ? "several series" : "no numeric column besides dates and row numbers";
        return new(InputFault.Ambiguous, $"{file} has {found}. Choose with {Mention.Column}: {choices}.");
    }
}

internal sealed record ChosenColumn(FileColumn Column, string Name);
