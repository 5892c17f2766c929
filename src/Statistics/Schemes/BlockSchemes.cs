namespace JabCluster.Statistics;

/// <summary>Draws whole blocks of a set, each equally likely.</summary>
internal abstract class BlockScheme(string name, ResampleForm form = ResampleForm.Blocks) : ResamplingScheme(name, form)
{
    /// <summary>The numbers that the vector kernels draw too.</summary>
    public static void DrawIndices(long seed, Purpose purpose, long replicate, int bound, Span<int> indices)
    {
        var stream = new RandomStream(seed, purpose, replicate);
        foreach (ref int index in indices)
        {
            index = stream.NextIndex(bound);
        }
    }

    public override int ResampleRows(int wanted, int blockLength) => wanted / blockLength * blockLength;

    public override double DrawSeconds(BlockLayout layout, CostModel costs) => costs.ScalarDraw * layout.BlocksPerResample;

    public override Func<long, Resample> Open(BlockLayout layout, long seed, IReadOnlyList<DataColumn> data)
    {
        var resample = new BlocksResample(layout);
        return replicate =>
        {
            DrawIndices(seed, Purpose.Blocks, replicate, layout.BlockCount, resample.Blocks);
            return resample;
        };
    }
}

/// <summary>Künsch (1989).</summary>
internal sealed class MovingScheme() : BlockScheme("moving")
{
    public override string Describe(string rows) => $"Moving blocks of {rows}";

    /// <summary>
    /// A chain has ℓ − 1 fewer moving blocks than rows, which would nearly leave out one that is little longer than a block
    /// beside longer ones. Blocks then wrap, so that each chain counts by its rows.
    /// </summary>
    public override BlockSet BlocksOf(ChainSet chains, int blockLength)
    {
        const double LeastShare = 0.8;
        double BlocksForEachRow(int rows) => (rows - blockLength + 1.0) / rows;
        bool isEven = BlocksForEachRow(chains.Shortest) >= LeastShare * BlocksForEachRow(chains.Longest);
        return ChainBlocks.Of(chains, blockLength, isEven ? Blocks : EvenBlocks.Circular);
    }

    public override BlockSet Blocks(int sampleSize, int blockLength) => EvenBlocks.Moving(sampleSize, blockLength);
}

/// <summary>Politis and Romano (1992).</summary>
internal sealed class CircularScheme() : BlockScheme("circular")
{
    public override string Describe(string rows) => $"Circular blocks of {rows}";
}

/// <summary>Carlstein (1986).</summary>
internal sealed class NonoverlappingScheme() : BlockScheme("nonoverlapping")
{
    public override double LengthFactor => NoisierLengthFactor;

    public override string Describe(string rows) => $"Nonoverlapping blocks of {rows}";

    public override BlockSet Blocks(int sampleSize, int blockLength) => EvenBlocks.Disjoint(sampleSize, blockLength);
}

/// <summary>Efron (1979).</summary>
internal sealed class IidScheme() : BlockScheme("iid")
{
    public override bool HasBlockLength => false;

    public override string Describe(string rows) => "Single rows drawn independently";
}

/// <summary>Paparoditis and Politis (2001).</summary>
internal sealed class TaperedScheme() : BlockScheme("tapered", ResampleForm.InfluenceBlocks)
{
    public override string Describe(string rows) => $"Tapered blocks of {rows}";

    public override BlockSet Blocks(int sampleSize, int blockLength) => EvenBlocks.Moving(sampleSize, blockLength);
}
