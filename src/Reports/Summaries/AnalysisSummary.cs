using System.Globalization;
using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>The sentences and tables that every kind of analysis shares.</summary>
public static class AnalysisSummary
{
    /// <summary>What was read: the rows, each column's first and last value, and what was done to them.</summary>
    public static string Input(AnalysisResult result, string? source)
    {
        static string Ends(InputColumn column) =>
            $"'{column.Column}' (first {Figures.Plain(column.First, 12)}, last {Figures.Plain(column.Last, 12)})";

        string rows = Figures.Count(result.Input.Count > 0 ? result.Input[0].Rows : result.N, "row");
        string verb = result.BurnIn > 0 ? "Kept" : "Read";
        List<string> sentences =
        [
            $"{verb} {rows} of {List(Series(result).Select(Ends))}{(source is null ? "" : $" from {source}")}.",
            .. ChainSummary.Rows(result),
        ];
        if (result.Period is int period)
        {
            sentences.Add($"The means of {Figures.Count(period, "season")} are fitted and taken out.");
        }

        if (result.Unit is string unit)
        {
            sentences.Add(
                IsTrend(result)
                    ? $"The trend is the slope on '{result.Input[^1].Column}', {unit}."
                    : $"The statistic is given {unit}."
            );
        }

        return string.Join(' ', sentences);
    }

    /// <summary>The blocks, the replicates and the seed.</summary>
    public static string Design(AnalysisResult result, long? replicates)
    {
        string rows = Figures.Count(result.BlockLength, "row");
        string blocks = replicates is null ? $"Blocks of {rows}" : SchemeCatalogue.Of(result.Scheme).Describe(rows);
        string chosen = result.BlockLengthSelector is BlockLengthSelector selector ? $" (chosen by {Name(selector)})" : "";
        return replicates is long count
            ? $"{blocks}{chosen}, {Figures.Count(count, "replicate")}, seed {result.Seed}."
            : $"{blocks}{chosen}.";
    }

    /// <summary>The answer of a block-length selector.</summary>
    public static string Choice(BlockLengthResult result) =>
        $"{(result.BlockLengthSelector is BlockLengthSelector selector ? Name(selector) : "The selector")} chooses "
        + $"{OptionNames.Of(result.Scheme)} blocks of "
        + $"{Figures.Count(result.BlockLength, "row")} for {Phrase(result.Statistic)} ({Figures.Rounded(result.Unrounded, 4)} "
        + $"before rounding).";

    /// <summary>Each component's standard error by each method.</summary>
    public static Table StandardErrors(VarianceResult result)
    {
        var table = new Table(
            TableColumn.Text("Statistic"),
            TableColumn.Number(WithUnit("Estimate", result)),
            TableColumn.Text("Method"),
            TableColumn.Number("Std. error"),
            TableColumn.Number("Monte Carlo error"),
            TableColumn.Text("Clipped"),
            TableColumn.Number("Effective size")
        );
        foreach (IGrouping<string, VarianceEstimate> component in result.Estimates.GroupBy(estimate => estimate.Name))
        {
            bool first = true;
            foreach (VarianceEstimate estimate in component)
            {
                table.Add(
                    first ? estimate.Name : "",
                    first ? Figures.Beside(estimate.Value, estimate.StandardError, 4) : "",
                    OptionNames.Of(estimate.Method),
                    Figures.Rounded(estimate.StandardError, 4),
                    estimate.MonteCarloError is null ? "" : Figures.Rounded(estimate.MonteCarloError, 2),
                    estimate.Clipped is long clipped
                        ? $"{Figures.Count(clipped)} at ±{Figures.Rounded(estimate.Truncation)}"
                        : "",
                    first ? EffectiveSize(estimate.EffectiveSize) : ""
                );
                first = false;
            }
        }

        return table.WithoutEmptyColumns();
    }

    /// <summary>A vector statistic's covariance matrix; null when the result has none.</summary>
    public static Table? Covariance(AnalysisResult result)
    {
        IReadOnlyList<IReadOnlyList<double?>>? matrix = (result as RunResult)?.Covariance
            ?? (result as VarianceResult)?.Covariance;
        if (matrix is null)
        {
            return null;
        }

        string[] names = result is RunResult run
            ? [.. run.Estimates.Select(estimate => estimate.Name)]
            : [.. ((VarianceResult)result).Estimates.Select(estimate => estimate.Name)];
        var table = new Table([TableColumn.Text("Covariance"), .. names.Select(TableColumn.Number)]);
        for (int row = 0; row < matrix.Count; row++)
        {
            table.Add([names[row], .. matrix[row].Select(value => Figures.Rounded(value, 4))]);
        }

        return table;
    }

    internal static bool IsTrend(AnalysisResult result) =>
        result.Input.Count > 1 && result.Statistic.Trim().Equals("trend", StringComparison.OrdinalIgnoreCase);

    /// <summary>The columns that were analysed, without the time that a trend is measured on.</summary>
    internal static IEnumerable<InputColumn> Series(AnalysisResult result) => result.Input.SkipLast(IsTrend(result) ? 1 : 0);

    /// <summary>Words followed by the result's unit, where it has one.</summary>
    internal static string WithUnit(string words, AnalysisResult result) =>
        result.Unit is null ? words : $"{words} {result.Unit}";

    /// <summary>It is known to a tenth at best, so two digits will do.</summary>
    internal static string EffectiveSize(double? size) =>
        size is double known
            ? Figures.Count(
                (long)Math.Round(double.Parse(known.ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))
            )
            : "";

    /// <summary>A statistic's name as it stands in a sentence.</summary>
    internal static string Phrase(string name) =>
        name switch
        {
            "mean"
            or "median"
            or "variance"
            or "skewness"
            or "kurtosis"
            or "covariance"
            or "correlation"
            or "ratio"
            or "intercept"
            or "trend"
            or "drawdown" => $"the {name}",
            "sd" => "the standard deviation",
            "sharpe" => "the Sharpe ratio",
            "sortino" => "the Sortino ratio",
            _ => name,
        };

    /// <summary>The first few items, and a count of the rest.</summary>
    internal static string Some(IReadOnlyList<string> items, int most) =>
        items.Count <= most + 1 ? List(items) : List([.. items.Take(most), $"{Figures.Count(items.Count - most)} more"]);

    /// <summary>"a, b and c".</summary>
    internal static string List(IEnumerable<string> items)
    {
        string[] all = [.. items];
        return all.Length < 2 ? string.Concat(all) : $"{string.Join(", ", all, 0, all.Length - 1)} and {all[^1]}";
    }

    private static string Name(BlockLengthSelector selector) =>
        selector switch
        {
            BlockLengthSelector.PolitisWhite => "Politis–White",
            BlockLengthSelector.Nppi => "NPPI",
            BlockLengthSelector.Hhj => "Hall–Horowitz–Jing",
        };
}
