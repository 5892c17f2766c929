using MathNet.Numerics;

namespace JabCluster.Statistics;

/// <summary>A run of equal values that is far longer than the series' other runs allow.</summary>
/// <param name="Row">Where it starts, from 0.</param>
/// <param name="Rows">Its length.</param>
internal sealed record StuckStretch(int Row, int Rows)
{
    private const int LeastRows = 8;
    private const double Chance = 2e-3;

    // A sampler rejects more often in some places than in others, so only this share of the run is held against it.
    private const double CountedShare = 0.6;

    // A value that starts so many other runs, or this share of them, may have a habit of its own, as zero has in rainfall.
    private const int LeastOwnRuns = 3;
    private const double LeastOwnShare = 0.1;

    public static StuckStretch? Find(DataColumn column)
    {
        ChainSet chains = column.Chains;
        ReadOnlySpan<double> values = column.Values.Span;
        StuckStretch longest = Longest(values, chains);

        // A run of √n / 2 rows adds about a quarter to the variance of the mean of independent rows.
        if (longest.Rows < Math.Max(LeastRows, Math.Sqrt(values.Length) / 2) || longest.Rows == values.Length)
        {
            return null;
        }

        double level = values[longest.Row];
        int runs = -1;
        int ownRuns = -1;
        foreach (Range range in chains.Ranges)
        {
            for (int row = range.Start.Value; row < range.End.Value; row++)
            {
                bool starts = row == range.Start.Value || values[row] != values[row - 1];
                runs += starts ? 1 : 0;
                ownRuns += starts && values[row] == level ? 1 : 0;
            }
        }

        double chance = longest.ChanceAmong(runs, values.Length - longest.Rows);
        if (ownRuns >= Math.Min(LeastOwnRuns, LeastOwnShare * runs))
        {
            chance = Math.Max(chance, longest.ChanceAmong(ownRuns, values.Count(level) - longest.Rows));
        }

        return chance < Chance ? longest : null;
    }

    private static StuckStretch Longest(ReadOnlySpan<double> values, ChainSet chains)
    {
        (int Row, int Rows) longest = (0, 1);
        foreach (Range range in chains.Ranges)
        {
            int first = range.Start.Value;
            for (int row = first + 1; row < range.End.Value; row++)
            {
                first = values[row] == values[first] ? first : row;
                longest = row + 1 - first > longest.Rows ? (first, row + 1 - first) : longest;
            }
        }

        return new StuckStretch(longest.Row, longest.Rows);
    }

    /// <summary>
    /// The chance of a run this long beside the others, if every row repeats the last with one unknown probability. With a
    /// flat prior on that, a run's length is beta-geometric.
    /// </summary>
    private double ChanceAmong(int otherRuns, int otherRows)
    {
        double repeats = otherRows - otherRuns + 1;
        double changes = otherRuns + 1;
        double ofOne =
            SpecialFunctions.BetaLn(repeats + (CountedShare * Rows), changes) - SpecialFunctions.BetaLn(repeats, changes);
        return (otherRuns + 1) * Math.Exp(ofOne);
    }
}
