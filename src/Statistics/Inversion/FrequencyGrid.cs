namespace JabCluster.Statistics;

/// <summary>
/// Where the characteristic function of (S₁, S₂) is taken. Their law is treated as periodic on a box that holds it. The
/// frequencies of S₁ are ½, 1½, … turns over the box (Davies 1973), and those of S₂ are whole turns.
/// </summary>
/// <param name="Frequencies">How many S₁ has; a multiple of the lanes.</param>
/// <param name="Cells">How many S₂ has, and so the cells that its range is cut into; a power of two, and 1 for S₁ alone.</param>
/// <param name="Sum">The range of S₁.</param>
/// <param name="Squares">The range of S₂ − b. Centring keeps the phases, and so their rounding, small.</param>
internal sealed record FrequencyGrid(int Frequencies, int Cells, Bracket Sum, Bracket Squares)
{
    // Each level has a larger box too, so that comparing two levels shows what the smaller box cut off.
    private static readonly (int Frequencies, int Cells, double Rarity)[] Sizes =
    [
        (16, 32, 16),
        (24, 64, 18),
        (48, 128, 21),
        (96, 256, 24),
        (176, 512, 27),
    ];

    public static int Levels => Sizes.Length;

    /// <summary>The frequencies of S₂ from zero up; the negative ones mirror them.</summary>
    public int Harmonics => (Cells / 2) + 1;

    /// <summary>The values in a <see cref="WaveSums{TLanes}"/>.</summary>
    public int Size => 2 * Harmonics * 2 * Frequencies;

    public static int PointsAt(int level, bool isJoint) => Sizes[level].Frequencies * (isJoint ? Sizes[level].Cells : 2);

    public static FrequencyGrid At(int level, LinearBlocks blocks, bool isJoint)
    {
        (int frequencies, int cells, double rarity) = Sizes[level];
        return isJoint
            ? new FrequencyGrid(frequencies, cells, blocks.RangeOfSum(rarity), blocks.RangeOfExcess(rarity))
            : OfSum(frequencies, blocks.RangeOfSum(rarity));
    }

    public static FrequencyGrid OfSum(int frequencies, Bracket range) => new(frequencies, 1, range, new Bracket(0, 1));

    /// <summary>In turns for each unit of S₁.</summary>
    public double Frequency(int number) => (number + 0.5) / Sum.Width;

    /// <summary>The S₂ − b of a cell, which is known from its number only up to whole periods.</summary>
    public double SquaresAt(int cell)
    {
        double turns = (double)cell / Cells;
        return Squares.Width * (turns + Math.Ceiling((Squares.Lower / Squares.Width) - turns));
    }
}
