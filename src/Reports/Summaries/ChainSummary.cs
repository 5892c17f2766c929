using System.Globalization;
using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>The sentences about chains, the burn-in and R-hat.</summary>
internal static class ChainSummary
{
    /// <summary>The R-hat above which chains may disagree.</summary>
    private const double MostRHat = 1.05;

    /// <summary>What the rows are made of and what was dropped before them; empty for one whole series.</summary>
    public static IEnumerable<string> Rows(AnalysisResult result)
    {
        if (result.ByChain is { Count: > 0 } chains)
        {
            yield return $"They form {Figures.Count(chains.Count, "chain")} of {Span(chains.Select(chain => chain.Rows))} each.";
        }

        if (result.BurnIn is 0)
        {
            yield return "No rows were dropped as burn-in.";
        }
        else if (result.BurnIn is int dropped)
        {
            yield return result.ByChain is { Count: > 0 } each
                ? $"Before them, a burn-in of {Span(each.Select(chain => chain.BurnIn))} was dropped from each chain, "
                    + $"{Figures.Count(dropped)} in all."
                : $"Before them, a burn-in of {Figures.Count(dropped, "row")} was dropped.";
        }
    }

    public static string RHat(double value) => value.ToString(value < 10 ? "F3" : "G3", CultureInfo.InvariantCulture);

    /// <returns>Null for one series.</returns>
    public static string? Agreement(RunResult result)
    {
        string[] figures =
        [
            .. result
                .Estimates.Where(estimate => estimate.RHat is not null)
                .Select(estimate => RHat(estimate.RHat!.Value) + (result.Estimates.Count > 1 ? $" for {estimate.Name}" : "")),
        ];
        return figures.Length == 0
            ? null
            : $"R-hat is {AnalysisSummary.List(figures)}. "
                + $"It is near 1 when the chains agree; above {Figures.Plain(MostRHat)} they may not.";
    }

    /// <summary>"500 rows" or "400 to 500 rows".</summary>
    private static string Span(IEnumerable<int> counts)
    {
        int[] sorted = [.. counts.Order()];
        string most = Figures.Count(sorted[^1], "row");
        return sorted[0] == sorted[^1] ? most : $"{Figures.Count(sorted[0])} to {most}";
    }
}
