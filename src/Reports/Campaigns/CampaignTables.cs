using System.Globalization;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Reports;

/// <summary>A table with the words that stand above it.</summary>
public sealed record TitledTable(string Title, Table Table);

/// <summary>A campaign's figures as the tables of a paper, each with its Monte Carlo error in brackets.</summary>
public static class CampaignTables
{
    public const string Legend = "Monte Carlo standard errors are in brackets.";

    // Figures below this are written with a power of ten; a larger one in their column lowers the bar.
    private const double Small = 0.01,
        Tiny = 1e-3;

    private static readonly TableColumn[] Place =
    [
        TableColumn.Text("model"),
        TableColumn.Number("n"),
        TableColumn.Text("analysis"),
    ];

    public static string Outline(CampaignResult result)
    {
        long failed = result.Cells.Sum(cell => cell.Failed);
        return $"{Figures.Count(result.Cells.Count, "cell")}, {Figures.Count(result.Cells.Sum(cell => cell.Runs), "run")}, "
            + $"{(failed == 0 ? "none" : Figures.Count(failed))} failed; seed {result.Seed}. {Legend}";
    }

    /// <summary>
    /// A table for each quantity with its measures side by side; or, if only one measure is shown, one table with the quantities
    /// side by side.
    /// </summary>
    public static IEnumerable<TitledTable> Measures(CampaignResult result) =>
        result.Show?.Measures is [string only]
            ? [new(only, Pivot(result, Shown(result), measure => measure.Quantity))]
            : Shown(result)
                .GroupBy(entry => entry.Measure.Quantity)
                .Select(quantity => new TitledTable(quantity.Key, Pivot(result, [.. quantity], measure => measure.Measure)));

    /// <summary>
    /// What the measures rest on: true values, runs, failures and the warnings of single runs. A table may be empty.
    /// </summary>
    public static IEnumerable<TitledTable> Background(CampaignResult result)
    {
        var truths = new Table([
            .. Place,
            TableColumn.Text("quantity"),
            TableColumn.Number("true value"),
            TableColumn.Text("source"),
        ]);
        HashSet<(int Cell, string Quantity)> judged =
        [
            .. Shown(result)
                .Where(entry => entry.Measure.Measure is "bias" or "mse" or "ratio")
                .Select(entry => (entry.Cell.Cell, entry.Measure.Quantity)),
        ];
        HashSet<int> covered =
        [
            .. Shown(result)
                .Where(entry => entry.Measure.Measure is "coverage" or "lower-miss" or "upper-miss")
                .Select(entry => entry.Cell.Cell),
        ];
        IEnumerable<(CampaignCell Cell, TrueValue Truth)> used = result.Cells.SelectMany(cell =>
            cell.Truths.Where(truth =>
                    judged.Contains((cell.Cell, truth.Quantity))
                    || (covered.Contains(cell.Cell) && truth.Quantity.EndsWith("estimate", StringComparison.Ordinal))
                )
                .Select(truth => (cell, truth))
        );
        foreach (
            IGrouping<(string, string, string, string), CampaignCell> alike in used.GroupBy(
                entry =>
                    (
                        entry.Cell.Model,
                        entry.Truth.Quantity,
                        WithError(entry.Truth.Value, entry.Truth.MonteCarloError, Small),
                        entry.Truth.Source
                    ),
                entry => entry.Cell
            )
        )
        {
            (string model, string quantity, string value, string source) = alike.Key;
            string analyses = alike.DistinctBy(cell => cell.Analysis).Count() is > 1 and int count
                ? $"{count} analyses"
                : alike.First().Analysis;
            truths.Add(model, string.Join(", ", alike.Select(cell => cell.N).Distinct()), analyses, quantity, value, source);
        }

        var failures = new Table([
            TableColumn.Number("cell"),
            .. Place,
            TableColumn.Number("failed"),
            TableColumn.Number("first run"),
            TableColumn.Text("reason"),
        ]);
        foreach (CampaignCell cell in result.Cells)
        {
            foreach (RunNotice failure in cell.Failures)
            {
                failures.Add([
                    $"{cell.Cell}",
                    .. PlaceOf(cell),
                    Figures.Count(failure.Runs),
                    $"{failure.FirstRun}",
                    failure.Message.ReplaceLineEndings(" "),
                ]);
            }
        }

        var warnings = new Table(
            TableColumn.Text("warning"),
            TableColumn.Number("runs"),
            TableColumn.Number("cells"),
            TableColumn.Text("for example")
        );
        foreach (
            IGrouping<string, (CampaignCell Cell, RunNotice Notice)> code in result
                .Cells.SelectMany(cell => cell.RunWarnings.Select(notice => (cell, notice)))
                .GroupBy(entry => entry.notice.Code)
        )
        {
            warnings.Add(
                code.Key,
                Figures.Count(code.Sum(entry => entry.Notice.Runs)),
                Figures.Count(code.Count()),
                $"--cell {code.First().Cell.Cell} --run {code.First().Notice.FirstRun}"
            );
        }

        return [new("True values", truths), new("Failed runs", failures), new("Warnings of single runs", warnings)];
    }

    /// <summary>Every table that has rows.</summary>
    public static IEnumerable<TitledTable> All(CampaignResult result) =>
        Measures(result).Concat(Background(result)).Where(entry => entry.Table.Rows.Count > 0);

    /// <summary>The measures that the campaign asks to see, in its order.</summary>
    internal static (CampaignCell Cell, CampaignMeasure Measure)[] Shown(CampaignResult result)
    {
        List<string>? quantities = result.Show?.Quantities?.ToList(),
            measures = result.Show?.Measures?.ToList();
        return
        [
            .. from cell in result.Cells
            from measure in cell.Measures
            let quantity = quantities?.IndexOf(measure.Quantity) ?? 0
            let place = measures?.IndexOf(measure.Measure) ?? 0
            where quantity >= 0 && place >= 0
            orderby quantity, place
            select (cell, measure),
        ];
    }

    private static string[] PlaceOf(CampaignCell cell) => [cell.Model, $"{cell.N}", cell.Analysis];

    private static Table Pivot(
        CampaignResult result,
        (CampaignCell Cell, CampaignMeasure Measure)[] entries,
        Func<CampaignMeasure, string> heading
    )
    {
        string[] headings = [.. entries.Select(entry => heading(entry.Measure)).Distinct()];
        int labels = result.Cells.DistinctBy(cell => cell.Analysis).Count() > 1 ? Place.Length : Place.Length - 1;
        HashSet<string> large =
        [
            .. entries.Where(entry => entry.Measure.Value is >= Small or <= -Small).Select(entry => heading(entry.Measure)),
        ];
        var table = new Table([.. Place[..labels], TableColumn.Number("runs"), .. headings.Select(TableColumn.Number)]);
        foreach (
            IGrouping<CampaignCell, CampaignMeasure> row in entries
                .GroupBy(entry => entry.Cell, entry => entry.Measure)
                .OrderBy(row => row.Key.Cell)
        )
        {
            // A measure that could not be taken at all says so itself; the count is that of the others.
            long[] runs = [.. row.Select(measure => measure.Runs).Where(count => count > 0).DefaultIfEmpty().Distinct().Order()];
            table.Add([
                .. PlaceOf(row.Key)[..labels],
                runs.Length > 1 ? $"{Figures.Count(runs[0])}–{Figures.Count(runs[^1])}" : Figures.Count(runs[0]),
                .. headings.Select(name =>
                    row.FirstOrDefault(measure => heading(measure) == name) is CampaignMeasure found
                        ? WithError(found.Value, found.MonteCarloError, large.Contains(name) ? Tiny : Small)
                        : ""
                ),
            ]);
        }

        return table;
    }

    /// <summary>A value to two digits of its error. Small or large ones share a power of ten: 2.701 (0.027)e-4.</summary>
    private static string WithError(double? value, double? error, double small)
    {
        if (value is not double number || error is not double spread || spread <= 1e-14 * Math.Abs(number))
        {
            return value is null ? Figures.None : Figures.Plain(value.Value, 10);
        }

        double size = Math.Max(Math.Abs(number), spread);
        int power = size < small || size >= 1e6 ? (int)Math.Floor(Math.Log10(size)) : 0;
        double unit = Math.Pow(10, power);
        string format = $"F{Math.Max(0, 1 - (int)Math.Floor(Math.Log10(spread / unit)))}";
        string Digits(double figure) => (figure / unit).ToString(format, CultureInfo.InvariantCulture);
        return $"{Digits(number)} ({Digits(spread)}){(power == 0 ? "" : $"e{power}")}";
    }
}
