using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>One statistic of many series: what stands out, a short table and a sorted plot.</summary>
internal static class EachDescription
{
    private const int MostRows = 20;
    private const int MostNamed = 3;

    public static ResultDescription Of(EachResult result, ResultSetting setting)
    {
        Row[] rows = [.. result.Series.SelectMany(series => series.Estimates.Select(estimate => new Row(series, estimate)))];
        bool isTested = Array.Exists(rows, row => row.Estimate.Test is not null);
        Row[] shown =
            rows.Length <= MostRows ? rows
            : isTested ? [.. rows.OrderBy(row => row.Estimate.Test?.PValue ?? 1).Take(MostRows)]
            : Extremes(rows);
        List<Part> parts = [new Part.Plots(page => Plot(page, rows)), new Part.Tabular(TableOf(shown))];
        if (shown.Length < rows.Length)
        {
            string which = isTested ? "with the smallest p-values" : "lowest and highest";
            parts.Add(
                new Part.Prose(
                    $"These are the {MostRows} {which}, of {rows.Length:N0}. The CSV and the JSON hold them all.",
                    IsSmallPrint: true
                )
            );
        }

        string unit = result.Series.Select(series => series.Unit).FirstOrDefault(known => known is not null) is string per
            ? $" {per}"
            : "";
        string count = $"{Figures.Count(result.Series.Count)} series";
        return new("many series", $"{result.Statistic} of {count}")
        {
            Context =
            [
                $"Found {AnalysisSummary.Phrase(result.Statistic)}{unit} of each of {count}"
                    + $"{(setting.Source is null ? "" : $" from {setting.Source}")}, seed {result.Seed}.",
            ],
            Headline = new Headline([.. KeyFigures(result, rows)], [.. Conclusions(rows)]),
            LeadsWithHeadline = true,
            Parts = parts,
            Notices = [.. result.Warnings, .. Digest(result)],
        };
    }

    private static Row[] Extremes(Row[] rows)
    {
        Row[] sorted = [.. rows.OrderBy(row => row.Estimate.Value)];
        return [.. sorted[..(MostRows / 2)], .. sorted[^(MostRows / 2)..]];
    }

    private static IEnumerable<(string Label, string Value)> KeyFigures(EachResult result, Row[] rows)
    {
        int answered = result.Series.Count(series => series.Error is null);
        yield return ("series with an answer", $"{Figures.Count(answered)} of {Figures.Count(result.Series.Count)}");
        if (Array.Exists(rows, row => row.Estimate.Test is not null))
        {
            yield return ("discoveries", Figures.Count(rows.Count(row => row.IsDiscovery)));
        }
    }

    private static IEnumerable<string> Conclusions(Row[] rows)
    {
        foreach (Row[] alike in rows.GroupBy(row => row.Component).Select(group => group.ToArray()))
        {
            (Row lowest, Row highest) = (alike.MinBy(row => row.Estimate.Value)!, alike.MaxBy(row => row.Estimate.Value)!);
            string of = lowest.Component.Length == 0 ? "" : $" of {lowest.Component}";
            yield return $"The estimates{of} run from {lowest.ValueText} ('{lowest.Series.Name}') to "
                + $"{highest.ValueText} ('{highest.Series.Name}').";
            if (lowest.Estimate.Test is NullTest test)
            {
                int found = alike.Count(row => row.IsDiscovery);
                string claim = lowest.Interval.Side switch
                {
                    Side.Lower => "to be above",
                    Side.Upper => "to be below",
                    Side.TwoSided => "to differ from",
                };
                yield return $"{(found == 0 ? "None" : Figures.Count(found))} of {Figures.Count(alike.Length)} "
                    + $"{(found > 1 ? "are" : "is")} "
                    + $"shown {claim} {Figures.Plain(test.Null)}, at a false discovery rate of "
                    + $"{Figures.Percent(1 - lowest.Interval.Level)}.";
            }
        }
    }

    /// <summary>One notice for each kind of warning, however many series have it.</summary>
    private static IEnumerable<Warning> Digest(EachResult result) =>
        result
            .Series.SelectMany(series =>
                series.Warnings.DistinctBy(warning => warning.Code).Select(warning => (series.Name, Warning: warning))
            )
            .GroupBy(found => found.Warning.Code)
            .OrderByDescending(alike => alike.Count())
            .Select(alike =>
            {
                (string name, Warning first) = alike.First();
                string names = AnalysisSummary.Some([.. alike.Select(found => $"'{found.Name}'")], MostNamed);
                string lead = alike.Count() == 1 ? $"'{name}'" : $"{names} have {alike.Key}. For '{name}'";
                return first with { Message = $"{lead}: {first.Message}" };
            });

    private static Table TableOf(Row[] shown)
    {
        var table = new Table(
            TableColumn.Text("series"),
            TableColumn.Text("component"),
            TableColumn.Number("rows"),
            TableColumn.Number("estimate"),
            TableColumn.Number(shown.Length == 0 ? "lower" : $"{Figures.Percent(shown[0].Interval.Level)} lower"),
            TableColumn.Number("upper"),
            TableColumn.Number("adjusted p"),
            TableColumn.Text("warnings")
        );
        foreach (Row row in shown)
        {
            table.Add(
                row.Series.Name,
                row.Component,
                Figures.Count(row.Series.N ?? 0),
                row.ValueText,
                row.Interval.LowerText(row.Interval.StandardError),
                row.Interval.UpperText(row.Interval.StandardError),
                row.Estimate.Test?.AdjustedPValue is double pValue ? Figures.Rounded(pValue, 2) : "",
                string.Join(
                    ' ',
                    row.Series.Warnings.Where(warning => warning.Severity == WarningSeverity.Caution)
                        .Select(warning => warning.Code)
                        .Distinct()
                )
            );
        }

        return table.WithoutEmptyColumns();
    }

    private static void Plot(HtmlPage page, Row[] rows)
    {
        const int MostComponents = 8;
        foreach (IGrouping<string, Row> alike in rows.GroupBy(row => row.Component).Take(MostComponents))
        {
            Row first = alike.First();
            NullTest? test = first.Estimate.Test;
            PlottedInterval[] sorted =
            [
                .. alike
                    .OrderBy(row => row.Estimate.Value)
                    .Select(row => new PlottedInterval(
                        row.Series.Name,
                        row.Estimate.Value,
                        row.Interval.Lower,
                        row.Interval.Upper,
                        test is null || row.IsDiscovery
                    )),
            ];
            var plot = new SortedIntervals(first.Estimate.Name, sorted)
            {
                Reference = test is null ? null : (test.Null, "the null value"),
                Labels = test is null ? (null, null) : ("a discovery", "no discovery"),
            };
            plot.Write(
                page,
                $"Every series' {first.Estimate.Name}, lowest first",
                $"{first.Interval.Label} intervals, each for its own series."
            );
        }
    }

    /// <summary>One component of one series.</summary>
    private sealed record Row(SeriesResult Series, Estimate Estimate)
    {
        public ShownInterval Interval { get; } = ShownInterval.AllOf(Estimate)[0];

        public string Component => Series.Estimates.Count > 1 ? Estimate.Name : "";

        public string ValueText => Figures.Beside(Estimate.Value, Interval.StandardError);

        public bool IsDiscovery => Candidate.Rejects(Estimate.Test?.AdjustedPValue, Interval.Level);
    }
}
