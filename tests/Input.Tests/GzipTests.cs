using System.Text;

namespace JabCluster.Input.Tests;

public sealed class GzipTests
{
    private static readonly byte[] Text = Encoding.UTF8.GetBytes(Files.Lines(40, row => $"{Math.Sin(row + 1):F3}"));

    [Fact]
    public void A_packed_file_gives_the_same_numbers_in_one_member_or_several()
    {
        double[] expected = Files.Read(Text).Values();

        Assert.Equal(expected, Files.Read(Files.Gzip(Text)).Values());
        Assert.Equal(expected, Files.Read([.. Files.Gzip(Text[..100]), .. Files.Gzip(Text[100..]), .. Files.Gzip([])]).Values());
    }

    [Fact]
    public void A_file_cut_short_anywhere_is_refused()
    {
        byte[] packed = Files.Gzip(Text);

        Assert.All(Enumerable.Range(2, packed.Length - 2), length => Files.Refusal(packed[..length]).Advises("incomplete gzip"));
    }

    [Fact]
    public void The_unpacked_size_is_limited()
    {
        Assert.Equal(40, Files.Read(Files.Gzip(Text), new ReadOptions { MaxUnpackedBytes = Text.Length }).Rows);
        Files.Refusal(Files.Gzip(Text), new ReadOptions { MaxUnpackedBytes = Text.Length - 1 }).Advises("unpacks to more than");
    }
}
