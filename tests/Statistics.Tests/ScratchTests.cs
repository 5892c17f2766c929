namespace JabCluster.Statistics.Tests;

public unsafe class ScratchTests
{
    [Theory]
    [InlineData(5, -1)]
    [InlineData(5, 5)]
    [InlineData(8, 8)]
    [InlineData(1 << 20, 1 << 20)]
    public void A_write_just_outside_a_buffer_is_caught(int length, int position)
    {
        var scratch = new Scratch();
        scratch.Take<double>(length)[position] = 1;
        scratch.Take<double>(length);

        Assert.Contains("canaries", Assert.Throws<InvalidOperationException>(scratch.Dispose).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_buffer_is_zeroed_and_aligned_and_may_be_filled()
    {
        using var scratch = new Scratch();
        foreach (int length in new[] { 1, 7, 8, 1 << 20 })
        {
            double* buffer = scratch.Take<double>(length);
            Assert.Equal(0, (nint)buffer % 64);
            Assert.False(new Span<double>(buffer, length).ContainsAnyExcept(0));
            new Span<double>(buffer, length).Fill(1);
        }
    }

    [Fact]
    public void A_kernel_refuses_more_draws_than_its_buffer_holds()
    {
        using var scratch = new Scratch();
        var draws = new LaneDraws<Fourfold<ScalarLanes>>(1, Purpose.Blocks, 100, scratch);
        draws.Start(0);

        Assert.Throws<InvalidOperationException>(() => draws.Next(LaneDraws<Fourfold<ScalarLanes>>.Chunk + 1));
    }
}
