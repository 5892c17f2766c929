using System.Buffers.Binary;
using System.Text;

namespace JabCluster.Tests;

/// <summary>Damages valid inputs in small ways. The same seed gives the same input.</summary>
/// <param name="samples">Valid inputs, to start from and to splice in.</param>
/// <param name="tokens">Words that mean something to the parser.</param>
/// <param name="isText">Whether numbers are spelt in digits, and not stored in little-endian words.</param>
internal sealed class Mutator(IReadOnlyList<byte[]> samples, IReadOnlyList<string> tokens, bool isText)
{
    private const int MostChanges = 4;
    private const int LongestPiece = 24;
    private const int LongestInput = 1 << 18;

    private static readonly int[] Repeats = [2, 2, 3, 10, 100, 5_000];

    private static readonly string[] SpeltNumbers =
    [
        .. "0 -0 1 -1 2 0.5 1e-320 1e308 -1e308 1e999 65536 2147483647 2147483648 -2147483648".Split(' '),
        .. "9223372036854775807 99999999999999999999 0.99999999999999999 NaN Infinity 1e .".Split(' '),
    ];

    private static readonly long[] StoredNumbers =
    [
        0,
        1,
        -1,
        65_536,
        100_000_000,
        int.MaxValue,
        int.MinValue,
        long.MaxValue,
        long.MinValue,
        BitConverter.DoubleToInt64Bits(double.NaN),
        BitConverter.DoubleToInt64Bits(double.PositiveInfinity),
        BitConverter.DoubleToInt64Bits(double.MaxValue),
    ];

    public byte[] Make(int seed)
    {
        var random = new Random(seed);
        byte[] input = OneOf(samples, random);

        // Most inputs get one change, since each further one makes an early refusal likelier.
        int changes = random.Next(2) == 0 ? 1 : random.Next(2, MostChanges + 1);
        for (int change = 0; change < changes; change++)
        {
            input = Change(input, random);
        }

        return input.Length > LongestInput ? input[..LongestInput] : input;
    }

    private static T OneOf<T>(IReadOnlyList<T> choices, Random random) => choices[random.Next(choices.Count)];

    private static Range PieceOf(byte[] input, Random random)
    {
        int start = random.Next(input.Length + 1);
        return start..Math.Min(input.Length, start + random.Next(1, LongestPiece + 1));
    }

    private static byte[] Replace(byte[] input, Range piece, byte[] by) =>
        [.. input[..piece.Start], .. by, .. input[piece.End..]];

    private static byte[] Repeat(byte[] piece, Random random) =>
        [.. Enumerable.Repeat(piece, OneOf(Repeats, random)).SelectMany(copy => copy)];

    /// <summary>The first run of such bytes from a random place on, or the end of the input.</summary>
    private static Range RunOf(byte[] input, Random random, Func<char, bool> belongs)
    {
        int start = random.Next(input.Length + 1);
        while (start < input.Length && !belongs((char)input[start]))
        {
            start++;
        }

        int end = start;
        while (start > 0 && belongs((char)input[start - 1]))
        {
            start--;
        }

        while (end < input.Length && belongs((char)input[end]))
        {
            end++;
        }

        return start..end;
    }

    private static byte[] FlipBit(byte[] input, Random random)
    {
        byte[] flipped = [.. input];
        if (flipped.Length > 0)
        {
            flipped[random.Next(flipped.Length)] ^= (byte)(1 << random.Next(8));
        }

        return flipped;
    }

    /// <summary>Copies in a whole field or line, which often leaves an input that parses and asks something new.</summary>
    private static byte[] WithFieldOf(byte[] donor, byte[] input, Random random)
    {
        char separator = input.Contains((byte)'\n') && random.Next(2) == 0 ? '\n' : ',';
        byte[] field = donor[RunOf(donor, random, letter => letter != separator)];
        Index start = RunOf(input, random, letter => letter != separator).Start;
        return Replace(input, start..start, [.. field, (byte)separator]);
    }

    private static byte[] WithDigit(byte[] input, Random random) =>
        Replace(input, RunOf(input, random, char.IsAsciiDigit), [(byte)('0' + random.Next(10))]);

    private byte[] Change(byte[] input, Random random)
    {
        Range piece = PieceOf(input, random);
        Range gap = piece.Start..piece.Start;
        byte[] other = OneOf(samples, random);
        byte[] token = tokens.Count > 0 ? Encoding.UTF8.GetBytes(OneOf(tokens, random)) : [(byte)random.Next(256)];
        return random.Next(16) switch
        {
            0 or 1 => FlipBit(input, random),
            2 => input[..piece.Start],
            3 => Replace(input, piece, []),
            4 => Replace(input, piece, other[PieceOf(other, random)]),
            5 => Replace(input, piece, Repeat(input[piece], random)),
            6 => Replace(input, gap, token),
            7 => Replace(input, gap, Repeat(token, random)),
            8 => Replace(input, RunOf(input, random, char.IsAsciiLetter), token),
            9 or 10 => WithFieldOf(other, input, random),
            11 or 12 when isText => WithDigit(input, random),
            _ => WithExtremeNumber(input, random),
        };
    }

    private byte[] WithExtremeNumber(byte[] input, Random random)
    {
        if (isText)
        {
            Range number = RunOf(input, random, letter => char.IsAsciiDigit(letter) || letter == '.');
            return Replace(input, number, Encoding.ASCII.GetBytes(OneOf(SpeltNumbers, random)));
        }

        byte[] word = new byte[sizeof(long)];
        BinaryPrimitives.WriteInt64LittleEndian(word, OneOf(StoredNumbers, random));
        int start = random.Next(input.Length + 1);
        int width = Math.Min(input.Length - start, random.Next(2) == 0 ? sizeof(int) : sizeof(long));
        return Replace(input, start..(start + width), word[..width]);
    }
}
