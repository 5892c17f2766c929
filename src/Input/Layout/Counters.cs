using System.Globalization;
using System.Text.RegularExpressions;

namespace JabCluster.Input;

/// <summary>How a column shows that it counts the rows, the surest sign first.</summary>
internal enum CounterKind
{
    /// <summary>Its cells are months or days, as 202401 or 20240131.</summary>
    Period,

    /// <summary>It is called step, draw or the like, and runs one way.</summary>
    Named,

    /// <summary>It stands before the series and moves in even steps.</summary>
    Even,
}

/// <summary>Finds the columns that count periods or steps. Their order is checked, and they are no default series.</summary>
internal static partial class Counters
{
    // The share of steps that must agree. The rest may be the very restarts and repeats that the check is for.
    private const double Most = 0.75;
    private const int LeastSteps = 4;

    /// <param name="columns">The table's columns.</param>
    /// <param name="rows">The sample's rows of one chain, as far as that is known.</param>
    public static void Mark(List<FileColumn> columns, List<SampleRow> rows)
    {
        bool seeksEven = !columns.Exists(column => column.IsTime);
        foreach (FileColumn column in columns.Where(column => column.Kind == CellKind.Number && !column.Selects))
        {
            if (column.IsTime || column.IsCalendarPart || column.IsDatePart)
            {
                seeksEven = false;
                continue;
            }

            column.Counter =
                IsPeriod(column, rows) && RunsOneWay(column, rows) ? CounterKind.Period
                : CounterName().IsMatch(column.Name) && RunsOneWay(column, rows) ? CounterKind.Named
                : seeksEven && StepsEvenly(column, rows) ? CounterKind.Even
                : null;

            // Only row numbers and labels come before a counter. Without names, a year and a month would look just the same.
            seeksEven = seeksEven && (column.IsRowNumber || (column.HasHeading && IsLabelName(column.Name)));
        }

        // With no other series in the file, it is the series.
        if (!columns.Exists(column => column.IsSeries))
        {
            columns.FindAll(column => !column.IsRowNumber).ForEach(column => column.Counter = null);
        }
    }

    /// <summary>Whether a column of this name tells runs or subjects apart.</summary>
    public static bool IsLabelName(string name) => LabelName().IsMatch(name);

    /// <summary>Whether most cells are months or days written as digits alone.</summary>
    public static bool IsPeriod(FileColumn column, List<SampleRow> rows) =>
        rows.Count(row => Period().IsMatch(row[column.Index])) > rows.Count / 2;

    /// <summary>Whether nearly all of its changes go in one direction.</summary>
    public static bool RunsOneWay(FileColumn column, List<SampleRow> rows)
    {
        double[] values = Values(column, rows);
        int rises = values.Skip(1).Where((value, before) => value > values[before]).Count();
        int falls = values.Skip(1).Where((value, before) => value < values[before]).Count();
        int changes = rises + falls;
        return changes > 0 && Math.Max(rises, falls) >= (changes < LeastSteps ? changes : Most * changes);
    }

    private static double[] Values(FileColumn column, List<SampleRow> rows) =>
        [.. rows.Select(row => NumberText.ValueOf(row[column.Index])).OfType<double>()];

    // Each value may stand on several rows, one for each chain; but a year on several rows has months beside it.
    private static bool StepsEvenly(FileColumn column, List<SampleRow> rows)
    {
        double[] values = Values(column, rows);
        var moves = new List<(int Rows, string Step)>();
        for (int row = 1, start = 0; row < values.Length; row++)
        {
            if (values[row] != values[start])
            {
                moves.Add((row - start, Rounded(values[row] - values[start])));
                start = row;
            }
        }

        if (moves.Count < LeastSteps)
        {
            return false;
        }

        ((int repeats, _), int count) = moves.CountBy(move => move).MaxBy(usual => usual.Value);
        bool mayRepeat = column.HasHeading && moves.Count > repeats && !IsLabelName(column.Name) && values[0] < 1000;
        return count >= Most * moves.Count && (repeats == 1 || mayRepeat);
    }

    // Steps of 0.1 differ in their last digits.
    private static string Rounded(double step) => step.ToString("G4", CultureInfo.InvariantCulture);

    [GeneratedRegex("^(1[6-9]|2[01])[0-9]{2}(0[1-9]|1[0-2])(0[1-9]|[12][0-9]|3[01])?$")]
    private static partial Regex Period();

    // With any marks around it, and perhaps a unit: .draw, #"Step", Time (ps), time_s.
    [GeneratedRegex(
        @"^[\W_]*((time|global)?[ _]?step|iter(ation)?|draw|sample|state|gen(eration)?|frame|sweep|cycle|tick"
            + @"|t|time(_[a-z]{1,3})?)[\W_]*([(\[].*)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex CounterName();

    [GeneratedRegex(
        @"^[\W_]*(chain|walker|replica(te)?|rep|run|seed|trial|fork|group|subject|id)[\W_]*(id)?$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex LabelName();
}
