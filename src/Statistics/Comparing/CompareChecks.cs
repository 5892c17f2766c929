namespace JabCluster.Statistics;

/// <summary>What a reader should know of a comparison.</summary>
internal static class CompareChecks
{
    // Checks of the data are slow beside the rest, and among thousands of columns each would fire by chance.
    private const int MostScreened = 5;

    // A median cannot be compared.
    private const string ForHeavyTails = "A trimmed mean, or an absolute loss,";

    public static IEnumerable<Warning> Of(Contest contest, Standing[] standings, Verdicts verdicts) =>
        [
            .. OfOptions(contest),
            .. OfTwins(contest, standings),
            .. OfReplicates(contest, verdicts),
            .. Screen(contest, standings),
        ];

    private static IEnumerable<Warning> OfOptions(Contest contest)
    {
        CompareRequest request = contest.Request;
        bool hasBlockOptions =
            request.Scheme is not null
            || request.BlockLength is not null
            || request.Window is not null
            || request.Guard != default;
        if (request.Calibrate != false && hasBlockOptions)
        {
            yield return WarningKind.OptionUnused.Saying(
                $"A calibrated comparison draws no blocks, so {Mention.Scheme}, {Mention.BlockLength}, {Mention.Window} and "
                    + $"{Mention.Guard} have no effect. They apply with {Mention.Calibrate.Set("off")}."
            );
        }

        if (request.ConfidenceSet is null && !contest.FindsSet)
        {
            yield return WarningKind.NoConfidenceSet.Saying(
                $"There is no confidence set, since it studies every pair and {contest.Columns.Count:N0} columns of this length "
                    + $"have too many. Choose fewer with {Mention.Column}."
            );
        }
    }

    private static IEnumerable<Warning> OfTwins(Contest contest, Standing[] standings)
    {
        int[] flat =
        [
            .. Enumerable
                .Range(0, contest.Columns.Count)
                .Where(column => column != contest.BenchmarkColumn && standings[contest.RivalOfColumn[column]].Error == 0),
        ];
        if (flat.Length > 0)
        {
            yield return WarningKind.ConstantData.Saying(
                $"The difference from the benchmark never varies for "
                    + $"{ColumnFinder.List([.. flat.Select(column => contest.Columns[column])])}, so its interval is a point. "
                    + $"Check that the right columns were chosen."
            );
        }
    }

    private static IEnumerable<Warning> OfReplicates(Contest contest, Verdicts verdicts)
    {
        const int FewestInTail = 10;
        double tail = 1 - contest.Request.Level;
        if (verdicts.Replicates > 0 && (verdicts.Replicates + 1) * tail < FewestInTail * (1 - 1e-9))
        {
            yield return WarningKind.FewReplicates.Saying(
                $"{verdicts.Replicates:N0} replicates are too few for this level. "
                    + $"Set {Mention.Replicates} to {Math.Round(FewestInTail / tail):0} or more."
            );
        }
        else if (Array.Exists(verdicts.Differences, verdict => verdict.Lower is null || verdict.Upper is null))
        {
            yield return WarningKind.UnboundedEnd.Saying(
                $"The data cannot bound the differences at this level. A lower {Mention.Level}, or fewer columns, may."
            );
        }
    }

    /// <summary>A fault is reported if the leading challenger has it, or a third of the others that are looked at.</summary>
    private static IEnumerable<Warning> Screen(Contest contest, Standing[] standings)
    {
        int[] varying = [.. contest.Challengers.Where(rival => standings[rival].Error > 0)];
        if (varying.Length == 0)
        {
            return [];
        }

        int leader = varying.MaxBy(rival => standings[rival].Ratio);
        int[] rest = Array.FindAll(varying, rival => rival != leader);
        int others = Math.Min(MostScreened - 1, rest.Length);
        Warning[] ofLeader = FaultsOf(contest.AnalyseDifference(leader));
        IEnumerable<Warning> common = Enumerable
            .Range(0, others)
            .SelectMany(i => FaultsOf(contest.AnalyseDifference(rest[i * rest.Length / others])).DistinctBy(fault => fault.Code))
            .GroupBy(fault => fault.Code)
            .Where(alike => 3 * alike.Count() > others && !Array.Exists(ofLeader, fault => fault.Code == alike.Key))
            .Select(alike => alike.First());
        return [.. ofLeader, .. common];
    }

    private static Warning[] FaultsOf(Analysis difference) =>
        [
            .. difference.Checks.Warnings,
            .. RiskChecks.OfDependence(difference),
            .. RiskChecks.OfTails(difference, null, ForHeavyTails),
        ];
}
