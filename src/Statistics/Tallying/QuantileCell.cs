namespace JabCluster.Statistics;

/// <summary>One collection's replicates around one quantile: those below a bracket, and equal bins inside it.</summary>
/// <param name="Level">The quantile's probability.</param>
/// <param name="Bracket">What the bins cover.</param>
/// <param name="Counts">The replicates below the bracket, then those in each bin.</param>
/// <param name="Total">All defined replicates.</param>
/// <param name="Seen">The least and greatest value inside the bracket; they give away an atom.</param>
/// <param name="Tie">Values this close are equal.</param>
internal sealed record QuantileCell(double Level, Bracket Bracket, long[] Counts, long Total, Bracket Seen, double Tie)
{
    private int Bins => Counts.Length - 1;

    private double BinWidth => (Bracket.Upper - Bracket.Lower) / Bins;

    private double Rank => Level * Total;

    /// <summary>The Monte Carlo error of the rank.</summary>
    private double RankError => Math.Sqrt(Rank * (1 - Level)) + 1;

    /// <summary>Whether the quantile, give or take its Monte Carlo error, is not all inside the bracket.</summary>
    public bool Misses => Total > 0 && (BinAt(Rank - RankError) < 0 || BinAt(Rank + RankError) == Bins);

    /// <summary>The quantile of these counts, or of a part of them, with the values in a bin taken as evenly spread.</summary>
    public double Quantile(ReadOnlySpan<long> counts, long total)
    {
        double rank = (Level * total) - counts[0];
        int bin = 0;
        for (; bin < Bins - 1 && rank > counts[bin + 1] + 1e-9; bin++)
        {
            rank -= counts[bin + 1];
        }

        double value = Bracket.Lower + ((bin + Math.Clamp(rank / Math.Max(1, counts[bin + 1]), 0, 1)) * BinWidth);
        return total == 0 ? double.NaN : Seen.Lower <= Seen.Upper ? Seen.Clamp(value) : value;
    }

    /// <summary>Whether binning is negligible beside the Monte Carlo error.</summary>
    /// <param name="isReported">A reported quantile's bins are at most a tenth of its error; a window's may hold a few errors' worth of replicates.</param>
    public bool IsSharp(bool isReported)
    {
        double noiseFloor = 4 * (Tie + (1e-14 * Math.Abs(Bracket.Upper)));
        int span = BinAt(Rank + RankError) - BinAt(Rank - RankError);
        return Total == 0 || Seen.Upper - Seen.Lower <= noiseFloor || BinWidth <= noiseFloor
            || (isReported ? span >= 20 : span >= 4 || Counts[BinAt(Rank) + 1] <= Math.Max(64, 8 * RankError));
    }

    /// <summary>The bins that hold the quantile give or take some Monte Carlo errors, reaching further out where the bracket does not hold them.</summary>
    public Bracket Around(double errors)
    {
        int first = BinAt(Rank - (errors * RankError)), last = BinAt(Rank + (errors * RankError));
        double reach = (Bracket.Upper - Bracket.Lower) / 2;
        return Total == 0 ? Bracket : new Bracket(
            first < 0 ? Bracket.Lower - reach : Math.Max(Seen.Lower, Bracket.Lower + (first * BinWidth)) - Tie,
            last == Bins ? Bracket.Upper + reach : Math.Min(Seen.Upper, Bracket.Lower + ((last + 1) * BinWidth)) + Tie);
    }

    /// <summary>A bracket that reaches much further on the side that missed.</summary>
    public Bracket Widened(double spread)
    {
        double reach = Math.Max(3 * (Bracket.Upper - Bracket.Lower), spread / 4);
        return new Bracket(Bracket.Lower - (BinAt(Rank - RankError) < 0 ? reach : 0), Bracket.Upper + (BinAt(Rank + RankError) == Bins ? reach : 0));
    }

    /// <returns>−1 below the bracket, and the number of bins above it.</returns>
    private int BinAt(double rank)
    {
        double left = Math.Clamp(rank - 1e-9, 0.5, Math.Max(Total, 1));
        int bin = -1;
        for (; bin < Bins && left > Counts[bin + 1]; bin++)
        {
            left -= Counts[bin + 1];
        }

        return bin;
    }
}
