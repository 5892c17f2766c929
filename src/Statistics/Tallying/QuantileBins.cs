namespace JabCluster.Statistics;

/// <summary>One collection's replicates around one quantile: those below a bracket, and equal bins inside it.</summary>
/// <param name="Level">The quantile's probability.</param>
/// <param name="Bracket">What the bins cover.</param>
/// <param name="Counts">The replicates below the bracket, then those in each bin.</param>
/// <param name="Total">All defined replicates.</param>
/// <param name="Seen">The least and greatest value inside the bracket; they give away an atom.</param>
/// <param name="Tie">Values this close are equal.</param>
/// <param name="IsReported">Whether the quantile is an answer in itself, and not a step towards a JAB variance.</param>
internal sealed record QuantileBins(
    double Level,
    Bracket Bracket,
    long[] Counts,
    long Total,
    Bracket Seen,
    double Tie,
    bool IsReported
)
{
    // Shares of the replicates' spread. A blur up to this goes into the error, which is cheaper than drawing everything again.
    private const double MostReportedBlur = 0.01;
    private const double MostBlurOfWindow = 0.1;

    /// <summary>Like <see cref="Seen"/> for each bin, where replicates repeat their values.</summary>
    public Bracket[]? SeenInBins { get; init; }

    public PlanningRules Rules { get; init; }

    /// <summary>How far off the quantile may be, if its bin is too full to interpolate in and holds several values.</summary>
    public double Blur => SeenInBins is null || Misses || HasFineBins() ? 0 : Math.Max(0, SeenInBins[BinAt(Rank)].Width);

    /// <summary>
    /// The order statistics two binomial errors to either side span four standard errors. Unlike a jackknife, this sees a gap
    /// nearby.
    /// </summary>
    public double Error => Math.Max(Blur, (AtRank(Counts, Rank + (2 * RankError)) - AtRank(Counts, Rank - (2 * RankError))) / 4);

    /// <summary>Whether the ranks within reach are not all inside the bracket.</summary>
    public bool Misses => Total > 0 && (BinAt(Rank - Reach) < 0 || BinAt(Rank + Reach) == Bins);

    private int Bins => Counts.Length - 1;

    private double BinWidth => (Bracket.Upper - Bracket.Lower) / Bins;

    private double Rank => Level * Total;

    /// <summary>The Monte Carlo error of the rank.</summary>
    private double RankError => Math.Sqrt(Rank * (1 - Level));

    /// <summary>How many ranks to either side the answer and its error depend on.</summary>
    private double Reach => ((IsReported ? 2 : 1) * RankError) + 1;

    /// <summary>The quantile of these counts, or of a part of them.</summary>
    public double Quantile(ReadOnlySpan<long> counts, double total) => total == 0 ? double.NaN : AtRank(counts, Level * total);

    /// <summary>
    /// Whether binning is negligible, or small enough to count as an error.
    /// </summary>
    /// <param name="scale">The spread of the replicates.</param>
    public bool IsSharp(double scale) =>
        HasFineBins() || (SeenInBins is not null && Blur <= scale * (IsReported ? MostReportedBlur : MostBlurOfWindow));

    /// <summary>For the same replicates again: just the bins within reach.</summary>
    public Bracket Narrowed() => Around(Reach);

    /// <summary>For many more replicates: the bins that surely hold their quantile.</summary>
    public Bracket Predicted() => Around(5 * (RankError + 1));

    /// <summary>A bracket that reaches much further on the side that missed.</summary>
    public Bracket Widened(double scale)
    {
        double growth = Math.Max(3 * (Bracket.Upper - Bracket.Lower), scale / 4);
        return new Bracket(
            Bracket.Lower - (BinAt(Rank - Reach) < 0 ? growth : 0),
            Bracket.Upper + (BinAt(Rank + Reach) == Bins ? growth : 0)
        );
    }

    /// <summary>
    /// A reported quantile's bins are a tenth of its error; or half of it, if no value repeats and so interpolation is good to
    /// far less than a bin. A window's hold a few errors' worth of ranks.
    /// </summary>
    private bool HasFineBins()
    {
        double noiseFloor = 4 * (Tie + (1e-14 * Math.Abs(Bracket.Upper)));
        if (Total == 0 || Seen.Width <= noiseFloor || BinWidth <= noiseFloor)
        {
            return true;
        }

        bool interpolates = Rules >= PlanningRules.ResolvedJab && SeenInBins is null;
        int span = BinAt(Rank + Reach) - BinAt(Rank - Reach);
        return IsReported
            ? span >= (interpolates ? 8 : 40)
            : span >= 4 || Counts[BinAt(Rank) + 1] <= Math.Max(64, (interpolates ? 16 : 8) * RankError);
    }

    /// <summary>The values in a bin are taken as evenly spread.</summary>
    private double AtRank(ReadOnlySpan<long> counts, double rank)
    {
        int bin = 0;
        for (rank -= counts[0]; bin < Bins - 1 && rank > counts[bin + 1] + 1e-9; bin++)
        {
            rank -= counts[bin + 1];
        }

        double share = Math.Clamp(rank / Math.Max(1, counts[bin + 1]), 0, 1);
        if (SeenInBins?[bin] is { Width: >= 0 } seen)
        {
            return seen.Lower + (share * seen.Width);
        }

        double value = Bracket.Lower + ((bin + share) * BinWidth);
        return Seen.Lower <= Seen.Upper ? Seen.Clamp(value) : value;
    }

    /// <summary>The bins of some ranks to either side, reaching further out where the bracket does not hold them.</summary>
    private Bracket Around(double ranks)
    {
        int first = BinAt(Rank - ranks),
            last = BinAt(Rank + ranks);
        double growth = (Bracket.Upper - Bracket.Lower) / 2;

        return Total == 0
            ? Bracket
            : new Bracket(
                first < 0 ? Bracket.Lower - growth : Math.Max(Seen.Lower, Bracket.Lower + (first * BinWidth)) - Tie,
                last == Bins ? Bracket.Upper + growth : Math.Min(Seen.Upper, Bracket.Lower + ((last + 1) * BinWidth)) + Tie
            );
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
