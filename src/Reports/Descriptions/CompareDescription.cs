using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>A comparison in sentences, a short table and a sorted plot.</summary>
internal static class CompareDescription
{
    private const int MostRows = 15;
    private const int MostNamed = 5;

    public static ResultDescription Of(CompareResult result, ResultSetting setting)
    {
        Candidate[] ranked =
        [
            .. result.Candidates.OrderBy(candidate => result.Better == Better.Lower ? candidate.Value : -candidate.Value),
        ];
        Candidate[] shown = [.. ranked.Where((candidate, rank) => rank < MostRows || candidate.Difference is null)];
        List<Part> parts = [new Part.Plots(page => Plot(page, result, ranked)), new Part.Tabular(TableOf(result, shown))];
        if (shown.Length < ranked.Length)
        {
            parts.Add(
                new Part.Prose(
                    $"These are the best {MostRows} of {ranked.Length:N0}. The CSV and the JSON hold them all.",
                    IsSmallPrint: true
                )
            );
        }

        parts.Add(
            Part.Prose.Explaining(
                $"A difference is the column less '{result.Benchmark}'. The intervals hold all at once with "
                    + $"{Figures.Percent(result.Level)} "
                    + $"confidence, and the adjusted p-values allow for every comparison made."
            )
        );
        return new("comparison", $"{Figures.Count(ranked.Length, "column")} by {Measure(result)}")
        {
            Context = [Input(result, setting.Source), Design(result)],
            Headline = new Headline([.. KeyFigures(result, ranked)], [.. Conclusions(result, ranked)]),
            LeadsWithHeadline = true,
            Parts = parts,
            Notices = result.Warnings,
        };
    }

    private static string Measure(CompareResult result) =>
        (result.Loss, result.Statistic.Trim().ToLowerInvariant()) switch
        {
            (Loss loss, "mean") => $"mean {OptionNames.Of(loss)} error",
            (Loss loss, _) => $"{result.Statistic} of the {OptionNames.Of(loss)} errors",
            (null, "sharpe") => "Sharpe ratio",
            (null, "sortino") => "Sortino ratio",
            _ => result.Statistic,
        };

    private static string Input(CompareResult result, string? source)
    {
        string what = result.Actual is null
            ? Figures.Count(result.Candidates.Count, "column")
            : $"{Figures.Count(result.Candidates.Count, "forecast")} of '{result.Actual}'";
        string unit = result.Unit is null ? "" : $" {result.Unit}";
        List<string> sentences =
        [
            $"Compared {what}{(source is null ? "" : $" from {source}")} on {Figures.Count(result.N, "row")}, "
                + $"by {Measure(result)}{unit}; {OptionNames.Of(result.Better)} is better.",
            .. ChainSummary.Rows(result),
        ];
        return string.Join(' ', sentences);
    }

    private static string Design(CompareResult result) =>
        !result.Calibrated ? $"{AnalysisSummary.Design(result, result.Replicates)} Not calibrated, so it may find too much."
        : result.Replicates == 0 ? "No simulation was needed to calibrate it."
        : $"Calibrated on {Figures.Count(result.Replicates, "simulated data set")}, seed {result.Seed}.";

    private static IEnumerable<(string Label, string Value)> KeyFigures(CompareResult result, Candidate[] ranked)
    {
        yield return ("best on these data", ranked[0].Name);
        yield return ($"p-value that none beats '{result.Benchmark}'", Figures.Rounded(result.SuperiorityPValue, 2));
        if (ranked[0].InConfidenceSet is not null)
        {
            int kept = ranked.Count(candidate => candidate.InConfidenceSet == true);
            yield return (
                $"in the {Figures.Percent(result.Level)} confidence set",
                $"{Figures.Count(kept)} of {Figures.Count(ranked.Length)}"
            );
        }
    }

    private static IEnumerable<string> Conclusions(CompareResult result, Candidate[] ranked)
    {
        bool IsAhead(Candidate candidate) => result.Better == Better.Lower ? candidate.Difference < 0 : candidate.Difference > 0;
        Candidate[] differing = Array.FindAll(ranked, candidate => Candidate.Rejects(candidate.AdjustedPValue, result.Level));
        Candidate[] better = Array.FindAll(differing, IsAhead);
        Candidate[] worse = Array.FindAll(differing, candidate => !IsAhead(candidate));
        string benchmark = $"the benchmark '{result.Benchmark}'";
        string test = $"one-sided p = {Figures.Rounded(result.SuperiorityPValue, 2)}";
        if (better.Length > 0)
        {
            yield return $"{Names(better)} {Is(better)} better than {benchmark}, with {Figures.Percent(result.Level)} "
                + $"confidence.";
        }
        else if (Candidate.Rejects(result.SuperiorityPValue, result.Level))
        {
            yield return $"There is evidence that {benchmark} is beaten ({test}), but no two-sided interval rules out a tie.";
        }
        else
        {
            yield return $"No column is shown to be better than {benchmark} ({test}).";
        }

        if (IsClose(result))
        {
            yield return "That is so near the line that another seed could change it; more replicates would settle it.";
        }

        if (worse.Length > 0)
        {
            yield return $"{Names(worse)} {Is(worse)} worse than it.";
        }

        Candidate[] kept = Array.FindAll(ranked, candidate => candidate.InConfidenceSet == true);
        if (kept.Length > 0)
        {
            yield return kept.Length == 1 ? $"Only {Names(kept)} can be the best."
            : kept.Length == ranked.Length ? "The data cannot tell which is the best: none is ruled out."
            : $"The best is among {Names(kept)}.";
        }
    }

    /// <summary>Whether the test of superiority lies within two Monte Carlo errors of the level.</summary>
    private static bool IsClose(CompareResult result)
    {
        double size = 1 - result.Level;
        return result.Replicates > 0
            && Math.Abs(result.SuperiorityPValue - size) < 2 * Math.Sqrt(size * result.Level / result.Replicates);
    }

    private static string Is(Candidate[] subjects) => subjects.Length == 1 ? "is" : "are";

    private static string Names(Candidate[] candidates) =>
        AnalysisSummary.Some([.. candidates.Select(candidate => $"'{candidate.Name}'")], MostNamed);

    private static Table TableOf(CompareResult result, Candidate[] shown)
    {
        var table = new Table(
            TableColumn.Text("column"),
            TableColumn.Number("value"),
            TableColumn.Number("difference"),
            TableColumn.Number("lower"),
            TableColumn.Number("upper"),
            TableColumn.Number("adjusted p"),
            TableColumn.Text("may be best")
        );
        double[] margins =
        [
            .. shown.Select(candidate => (candidate.Upper - candidate.Lower) / 2).OfType<double>().Where(margin => margin > 0),
        ];
        double? scale = margins.Length == 0 ? null : margins.Min();
        string End(double? end) => end is null ? "open" : Figures.Beside(end, scale, 2);
        foreach (Candidate candidate in shown)
        {
            string[] against =
                candidate.Name == result.Benchmark
                    ? ["benchmark", "", "", ""]
                    :
                    [
                        Figures.Beside(candidate.Difference, scale, 2),
                        End(candidate.Lower),
                        End(candidate.Upper),
                        Figures.Rounded(candidate.AdjustedPValue, 2),
                    ];
            string mayBeBest = candidate.InConfidenceSet is bool isIn ? (isIn ? "yes" : "no") : "";
            table.Add([candidate.Name, Figures.Beside(candidate.Value, scale, 2), .. against, mayBeBest]);
        }

        return table.WithoutEmptyColumns();
    }

    private static void Plot(HtmlPage page, CompareResult result, Candidate[] ranked)
    {
        bool hasSet = ranked[0].InConfidenceSet is not null;
        var plot = new SortedIntervals(
            $"difference in {Measure(result)}",
            [
                .. ranked.Select(candidate => new PlottedInterval(
                    candidate.Name,
                    candidate.Difference ?? 0,
                    candidate.Difference is null ? 0 : candidate.Lower,
                    candidate.Difference is null ? 0 : candidate.Upper,
                    hasSet ? candidate.InConfidenceSet == true : Candidate.Rejects(candidate.AdjustedPValue, result.Level)
                )),
            ]
        )
        {
            Reference = (0, "the benchmark"),
            Labels = hasSet
                ? ("in the confidence set", "ruled out as the best")
                : ("differs from the benchmark", "may not differ"),
        };
        plot.Write(
            page,
            "Differences from the benchmark, best first",
            $"{Figures.Percent(result.Level)} intervals that hold all at once."
        );
    }
}
