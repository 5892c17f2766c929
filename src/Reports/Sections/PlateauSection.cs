using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>The standard error against the block length, which levels off once the blocks hold all the dependence.</summary>
internal static class PlateauSection
{
    private const int MostComponents = 4;

    // The curve goes on until so few blocks fit end to end, or to a few times the chosen length while the fewest do.
    private const int FewBlocks = 16;
    private const int FewestBlocks = 4;
    private const int PastChosenLength = 4;

    private const string Reading =
        "The error changes with the block length until the blocks hold all the dependence, and then levels off within its noise. "
        + "The length used should be on that plateau. If the curve still climbs at the right, "
        + "the run is too short or its chains disagree, and the true error may be larger than any shown.";

    public static void Write(HtmlPage page, ShownData data)
    {
        if (data.Analysis is not { HasInfluenceValues: true } analysis)
        {
            return;
        }

        Functional statistic = analysis.Statistic;
        int chosen = data.Result.BlockLength;
        int[] lengths = Lengths(analysis, chosen);
        int[] components = [.. Enumerable.Range(0, statistic.Components.Count).Where(component => !statistic.IsFlat(component))];
        if (lengths.Length < 2 || components.Length == 0)
        {
            return;
        }

        page.Heading("Are the blocks long enough?");
        page.Paragraph(Reading);
        foreach (int component in components.Take(MostComponents))
        {
            Chart chart = Curve(lengths, StandardErrors(statistic, component, lengths), statistic.SampleSize);
            if (analysis.Scheme.HasBlockLength)
            {
                chart.VerticalRule(chosen, Ink.Orange, $"the length used, {Figures.Count(chosen)}");
            }

            if ((data.Result as RunResult)?.Estimates[component].Calibrated?.StandardError is double calibrated)
            {
                chart.HorizontalRule(calibrated, Ink.Green, $"calibrated error, {Figures.Rounded(calibrated)}");
            }

            page.Figure(
                $"Standard error of {AnalysisSummary.Phrase(statistic.Components[component].Name)}, by block length",
                chart,
                halfWidth: components.Length > 1
            );
        }

        page.Aside(
            (
                components.Length > MostComponents
                    ? $"The first {MostComponents} of {components.Length} components are plotted. "
                    : ""
            )
                + "The curve is that of moving blocks, worked out from the statistic's influence values with no simulation."
                + (
                    statistic.InfluenceKind == InfluenceKind.Shape
                        ? " For a quantile its height is rough, so go by its shape."
                        : ""
                )
        );
    }

    /// <summary>√(ℓ/n) times the standard deviation of the influence values' block means (Künsch 1989).</summary>
    public static double[] StandardErrors(Functional statistic, int component, int[] lengths)
    {
        double[] influence = statistic.InfluenceValues[component];
        double scale = Math.Abs(statistic.Components[component].Scale * statistic.MissingInfluenceFactor);
        double[] buffer = new double[influence.Length];
        return Array.ConvertAll(lengths, length =>
        {
            BlockSet blocks = ChainBlocks.Of(statistic.Chains, length, EvenBlocks.Moving);
            Span<double> means = buffer.AsSpan(0, blocks.Count);
            blocks.Means(influence, means);
            Sums.Centre(means);
            return scale * Math.Sqrt(Sums.Dot(means, means) / means.Length * length / influence.Length);
        });
    }

    /// <summary>Two lengths to each doubling, and the chosen one.</summary>
    private static int[] Lengths(Analysis analysis, int chosen)
    {
        int n = analysis.Statistic.SampleSize;
        long wanted = Math.Max(n / FewBlocks, Math.Min(PastChosenLength * (long)chosen, n / FewestBlocks));
        int longest = (int)Math.Min(Math.Max(wanted, chosen), analysis.LongestBlock);
        IEnumerable<int> steps = Enumerable
            .Range(0, int.MaxValue)
            .Select(step => (int)Math.Round(Math.Pow(2, step / 2.0)))
            .TakeWhile(length => length < longest);
        return [.. steps.Append(longest).Append(Math.Min(chosen, longest)).Distinct().Order()];
    }

    private static Chart Curve(int[] lengths, double[] errors, int n)
    {
        // A moving-block variance has the relative variance 4ℓ/3n, and its root a quarter of that.
        (double, double, double) Noise(int length, double error)
        {
            double reach = 2 * error * Math.Sqrt(length / (3.0 * n));
            return (length, error - reach, error + reach);
        }

        return new Chart(new ChartAxis("block length", AxisScale.Doubling), new ChartAxis { Minimum = 0 })
            .Line(lengths.Zip(errors, (length, error) => ((double)length, error)), Ink.Blue, "standard error", thickness: 2)
            .Band([.. lengths.Zip(errors, Noise)], Ink.Grey, "its noise (±2 errors)");
    }
}
