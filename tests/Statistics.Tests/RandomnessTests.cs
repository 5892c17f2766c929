using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics.Tests;

public class RandomnessTests
{
    // The philox4x32-10 known-answer vectors of Random123, with the words packed low first.
    [Theory]
    [InlineData(0UL, 0UL, 0UL, 0xe169c58d_6627e8d5, 0x9b00dbd8_bc57ac4c)]
    [InlineData(ulong.MaxValue, ulong.MaxValue, ulong.MaxValue, 0x41c83b0e_408f276dUL, 0x6d5451fd_a20bc7c6UL)]
    [InlineData(0x299f31d0_a4093822UL, 0x85a308d3_243f6a88, 0x03707344_13198a2eUL, 0x94fdcceb_d16cfe09, 0x24126ea1_5001e420UL)]
    public void Philox_gives_the_known_answers(ulong key, ulong counterLow, ulong counterHigh, ulong low, ulong high) =>
        Assert.Equal((low, high), Philox.Generate(key, counterLow, counterHigh));

    [Fact]
    public void Xoroshiro_gives_the_known_answers()
    {
        ulong first = 1,
            second = 2;
        Assert.Equal(
            [393217UL, 669327710093319, 1732421326133921491, 11394790081659126983],
            Enumerable.Range(0, 4).Select(_ => RandomStream.Advance(ref first, ref second))
        );
    }

    // The largest bound rejects three draws in ten, so the redraw path runs all the time.
    [Theory]
    [InlineData(1)]
    [InlineData(793)]
    [InlineData(1_500_000_000)]
    public void Every_width_draws_what_the_scalar_stream_draws(int bound)
    {
        const long FirstReplicate = uint.MaxValue - 3L;
        int[] expected =
        [
            .. Enumerable
                .Range(0, Lanes.Count)
                .SelectMany(lane =>
                {
                    var stream = new RandomStream(-7, Purpose.Blocks, FirstReplicate + lane);
                    return Enumerable.Range(0, DrawAll.Draws).Select(_ => stream.NextIndex(bound)).ToArray();
                }),
        ];
        Assert.All(Enum.GetValues<LaneWidth>().Where(width => width <= LaneWidths.Widest), width =>
            Assert.Equal(expected, width.Run(new DrawAll(-7, FirstReplicate, bound)))
        );
    }

    // Without rejection, indices that are 0 or 1 modulo 3 would come half as often again as the rest.
    [Fact]
    public void Indices_are_uniform_where_multiply_shift_alone_is_not()
    {
        const int Bound = 3 << 29,
            Draws = 90_000;
        var stream = new RandomStream(1, Purpose.Blocks, 0);
        int[] counts = new int[3];
        for (int i = 0; i < Draws; i++)
        {
            counts[stream.NextIndex(Bound) % 3]++;
        }

        Assert.InRange(counts.Sum(count => Math.Pow(count - (Draws / 3.0), 2) / (Draws / 3.0)), 0, ChiSquared.InvCDF(2, 0.9999));
    }

    // Four segments of 4 blocks cover 13, so three in sixteen draws fall off the end and are made again.
    [Fact]
    public void Draws_in_segment_order_have_multinomial_counts_at_every_width()
    {
        const int Blocks = 13,
            Batches = 100;
        int[] Batch(LaneWidth width, int batch) =>
            width.Run(new DrawAll(1, batch * Lanes.Count, Blocks, new SegmentedOrder(1, Blocks, DrawAll.Draws, 4)));
        static double PearsonChiSquared(int[] draws) =>
            Enumerable
                .Range(0, Blocks)
                .Sum(block =>
                    Math.Pow(draws.Count(draw => draw == block) - ((double)draws.Length / Blocks), 2) * Blocks / draws.Length
                );
        int[] all = [.. Enumerable.Range(0, Batches).SelectMany(batch => Batch(LaneWidths.Widest, batch))];

        // Pooled counts show a bias; each replicate's own counts show too little or too much variation.
        const int Freedom = (Blocks - 1) * Batches * Lanes.Count;
        Assert.InRange(PearsonChiSquared(all), 0, ChiSquared.InvCDF(Blocks - 1, 0.9999));
        Assert.InRange(
            all.Chunk(DrawAll.Draws).Sum(PearsonChiSquared),
            ChiSquared.InvCDF(Freedom, 0.0001),
            ChiSquared.InvCDF(Freedom, 0.9999)
        );
        Assert.All(Enum.GetValues<LaneWidth>().Where(width => width < LaneWidths.Widest), width =>
            Assert.Equal(Batch(LaneWidths.Widest, 3), Batch(width, 3))
        );
    }

    private sealed class DrawAll(long seed, long firstReplicate, int bound, SegmentedOrder? order = null) : ILaneWork<int[]>
    {
        public const int Draws = 301;

        public unsafe int[] Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            using var scratch = new Scratch();
            var draws = new LaneDraws<TLanes>(seed, Purpose.Blocks, bound, scratch, order);
            int[] all = new int[Lanes.Count * Draws];
            draws.Start(firstReplicate);
            for (int done = 0; done < Draws; done += LaneDraws<TLanes>.Chunk)
            {
                int count = Math.Min(LaneDraws<TLanes>.Chunk, Draws - done);
                draws.Next(count);
                for (int i = 0; i < count * Lanes.Count; i++)
                {
                    (int lane, int draw) = Math.DivRem(i, count);
                    all[(lane * Draws) + done + draw] = (int)
                        draws.Indices[(draw / 2 * LaneDraws<TLanes>.StepSize) + (2 * lane) + (draw % 2)];
                }
            }

            return all;
        }
    }
}
