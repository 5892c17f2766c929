namespace JabCluster.Statistics;

/// <summary>Warnings about a shortfall whose tail holds too few rows, or is no tail.</summary>
internal static class TailChecks
{
    // The calibrated interval is known to cover down to this many; see campaigns/risk.json.
    private const double FewestRows = 5;

    public static IEnumerable<Warning> Of(Functional statistic)
    {
        if (statistic is not Shortfall { Share: double share })
        {
            yield break;
        }

        string name = statistic.Components[0].Name;
        if (share is > 0.5 and < 1)
        {
            yield return WarningKind.TailShare.Saying(
                $"'{name}' is the mean of the lowest {100 * share:0.###}% of the rows. "
                    + $"For the expected shortfall at that level of confidence, write shortfall:{Math.Round(1 - share, 12)}."
            );
        }
        else if (share * statistic.SampleSize < FewestRows - 1e-9)
        {
            yield return WarningKind.TailShare.Saying(
                $"'{name}' rests on the lowest {share * statistic.SampleSize:0.##} of {statistic.SampleSize:N0} rows, so it "
                    + $"tends to understate the loss, and any interval may be too short. "
                    + $"Use a larger share, or {Math.Ceiling((FewestRows / share) - 1e-9):N0} rows or more."
            );
        }
    }
}
