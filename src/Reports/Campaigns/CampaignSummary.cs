using JabCluster.Statistics.Campaigns;

namespace JabCluster.Reports;

/// <summary>What a campaign found about its methods' intervals and tests, in a few sentences and one plot of each.</summary>
internal sealed class CampaignSummary(CampaignResult result)
{
    private const int MostMethods = 6;
    private const int MostRows = 60;
    private const double ErrorsOfChance = 3;

    private readonly Finding[] _coverage = FindingsOf(result, "coverage");
    private readonly Finding[] _rejection = FindingsOf(result, "rejection");

    public Headline Headline()
    {
        long runs = result.Cells.Sum(cell => cell.Runs);
        (string, string)[] figures =
        [
            ("cells", Figures.Count(result.Cells.Count)),
            ("runs", Figures.Count(runs)),
            ("failed", Figures.Count(result.Cells.Sum(cell => cell.Failed))),
        ];
        string[] sentences = [.. Sentences(_coverage, Coverage), .. Sentences(_rejection, Rejection)];
        return new Headline(
            figures,
            sentences.Length > 0 ? sentences : ["No interval or test was judged; the tables give each measure."]
        );
    }

    public void Draw(HtmlPage page)
    {
        foreach (
            (string title, Finding[] findings) in new[]
            {
                ("Coverage of every interval", _coverage),
                ("Rejections by every test", _rejection),
            }
        )
        {
            Finding[] drawn = [.. findings.GroupBy(finding => finding.Method).Take(MostMethods).SelectMany(method => method)];
            if (
                drawn.DistinctBy(finding => finding.Method).Count() > 1
                && drawn.DistinctBy(finding => CampaignPlots.Data(finding.Cell)).Count() <= MostRows
            )
            {
                CampaignPlots.Plot(
                    page,
                    drawn.Length < findings.Length ? $"{title}: the first {MostMethods} methods" : title,
                    [.. drawn.Select(finding => (finding.Cell with { Analysis = finding.Method }, finding.Measure))],
                    mayBeNarrow: false
                );
            }
        }
    }

    private static Finding[] FindingsOf(CampaignResult result, string kind) =>
        [
            .. CampaignTables
                .Shown(result)
                .Where(entry => entry.Measure is { Value: not null, Nominal: not null } && entry.Measure.Measure == kind)
                .Select(entry => new Finding(entry.Cell, entry.Measure)),
        ];

    private static IEnumerable<string> Sentences(Finding[] findings, Func<Finding[], string> describe)
    {
        Finding[][] methods = [.. findings.GroupBy(finding => finding.Method).Select(method => method.ToArray())];
        IEnumerable<string> sentences = methods.Take(MostMethods).Select(describe);
        return methods.Length > MostMethods
            ? sentences.Append($"The tables have {methods.Length - MostMethods:N0} more.")
            : sentences;
    }

    private static string Coverage(Finding[] method)
    {
        Finding worst = method.MinBy(finding => finding.Value)!;
        int tooLow = method.Count(finding => finding.Value < finding.Nominal - (ErrorsOfChance * finding.ErrorAtNominal));
        string verdict =
            tooLow == 0 ? "No shortfall is beyond Monte Carlo error."
            : method.Length == 1 ? "That is too little."
            : $"That is too little in {tooLow:N0} of {method.Length:N0} cells, most of all for {CampaignPlots.Data(worst.Cell)}.";
        return $"{Subject(worst)} covers {Span(method)}, at a nominal {Figures.Plain(worst.Nominal)}. {verdict}";
    }

    private static string Rejection(Finding[] method) =>
        $"{Subject(method[0])} rejects {Span(method)} of the time, at a level of {Figures.Plain(method[0].Nominal)}.";

    private static string Subject(Finding finding) => $"The {finding.Measure.Quantity} of '{finding.Cell.Analysis}'";

    private static string Span(Finding[] method)
    {
        string least = FormattableString.Invariant($"{method.Min(finding => finding.Value):0.00##}");
        string most = FormattableString.Invariant($"{method.Max(finding => finding.Value):0.00##}");
        return least == most ? least : $"{least} to {most}";
    }

    private sealed record Finding(CampaignCell Cell, CampaignMeasure Measure)
    {
        public string Method { get; } = $"{Cell.Analysis}: {Measure.Quantity}";

        public double Value => Measure.Value!.Value;

        public double Nominal => Measure.Nominal!.Value;

        public double ErrorAtNominal => Math.Sqrt(Nominal * (1 - Nominal) / Measure.Runs);
    }
}
