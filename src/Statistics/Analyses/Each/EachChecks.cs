namespace JabCluster.Statistics;

/// <summary>What a reader should know of many series together.</summary>
internal static class EachChecks
{
    public static IEnumerable<Warning> Of(SeriesResult[] series, EachRequest request)
    {
        SeriesResult[] failed = Array.FindAll(series, one => one.Error is not null);
        if (failed is [SeriesResult first, ..])
        {
            yield return WarningKind.FailedSeries.Saying(
                $"{failed.Length:N0} of {series.Length:N0} series could not be analysed. "
                    + $"The first is '{first.Name}': {first.Error}"
            );
        }

        NullTest[] tests = [.. series.SelectMany(one => one.Estimates).Select(estimate => estimate.Test).OfType<NullTest>()];
        int blocked = tests.Count(test => IsAtFloor(test) && !Candidate.Rejects(test.AdjustedPValue, request.Level));
        double floor = tests.Where(IsAtFloor).Select(test => test.PValue!.Value).DefaultIfEmpty().Max();

        // So many true nulls reach the floor by chance.
        double byChance = floor * tests.Length;
        if (blocked > byChance + (3 * Math.Sqrt(byChance)))
        {
            yield return WarningKind.FewReplicates.Saying(
                $"{blocked:N0} tests have the smallest p-value that their replicates can give, which is too large for a "
                    + $"discovery among so many. Raise {Mention.Replicates}."
            );
        }
    }

    // A count of one has a Monte Carlo error as large as itself.
    private static bool IsAtFloor(NullTest test) => test.MonteCarloError > 0.9 * test.PValue;
}
