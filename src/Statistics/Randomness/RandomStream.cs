using System.Numerics;
using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>What a stream is for, so that no two uses share draws. The numbers are part of every stored result.</summary>
internal enum Purpose : byte
{
    Blocks = 1,
    SpareBlocks = 2,
    Weights = 3,
    Simulation = 4,
    Segments = 5,
    Sieve = 6,
    Calibration = 7,
    Multipliers = 8,
}

/// <summary>
/// One replicate's draws: xoroshiro128++ (Blackman and Vigna 2021), started by Philox from (seed, purpose, replicate).
/// </summary>
internal struct RandomStream
{
    private readonly long _seed;
    private readonly Purpose _purpose;
    private readonly long _replicate;
    private ulong _first;
    private ulong _second;
    private ulong _halves;
    private uint _position;

    public RandomStream(long seed, Purpose purpose, long replicate)
    {
        (_seed, _purpose, _replicate) = (seed, purpose, replicate);
        (_first, _second) = Philox.Generate((ulong)seed, (ulong)replicate, (ulong)purpose);
    }

    [MethodImpl(Lanes.Inline)]
    public static ulong Advance(ref ulong first, ref ulong second)
    {
        ulong output = BitOperations.RotateLeft(first + second, 17) + first;
        ulong mixed = first ^ second;
        first = BitOperations.RotateLeft(first, 49) ^ mixed ^ (mixed << 21);
        second = BitOperations.RotateLeft(mixed, 28);
        return output;
    }

    /// <summary>Products whose low half is below this are rejected, which makes an index exactly uniform (Lemire 2019).</summary>
    public static uint RejectionLimit(uint bound) => (0u - bound) % bound;

    /// <summary>
    /// Replaces a rejected draw from a side stream, so that the later positions keep their draws and lanes stay in step.
    /// </summary>
    public static uint Redraw(long seed, Purpose purpose, long replicate, uint position, uint bound)
    {
        for (ulong attempt = 1; ; attempt++)
        {
            ulong counter = (ulong)purpose | (attempt << 8) | ((ulong)position << 32);
            ulong product = (ulong)(uint)Philox.Generate((ulong)seed, (ulong)replicate, counter).Low * bound;
            if ((uint)product >= RejectionLimit(bound))
            {
                return (uint)(product >> 32);
            }
        }
    }

    public ulong NextBits() => Advance(ref _first, ref _second);

    /// <summary>Uniform on the open interval (0, 1).</summary>
    public double NextUniform() => ((NextBits() >> 12) + 0.5) / (1L << 52);

    /// <summary>Uniform on 0 to bound − 1.</summary>
    [MethodImpl(Lanes.Inline)]
    public int NextIndex(int bound)
    {
        uint position = _position++;
        _halves = position % 2 == 0 ? NextBits() : _halves >> 32;
        ulong product = (ulong)(uint)_halves * (uint)bound;
        bool rejected = (uint)product < (uint)bound && (uint)product < RejectionLimit((uint)bound);
        return (int)(rejected ? Redraw(_seed, _purpose, _replicate, position, (uint)bound) : product >> 32);
    }
}

/// <summary>A stream as the <see cref="Random"/> that MathNet's distributions draw from.</summary>
internal sealed class StreamRandom(RandomStream stream) : Random(0)
{
    private RandomStream _stream = stream;

    public override double NextDouble() => _stream.NextUniform();

    public override int Next() => _stream.NextIndex(int.MaxValue);

    public override int Next(int maxValue)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(maxValue);
        return maxValue == 0 ? 0 : _stream.NextIndex(maxValue);
    }

    // The base class would take these from a generator of its own, which is the same in every run.
    public override int Next(int minValue, int maxValue) => (int)NextInt64(minValue, maxValue);

    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    public override void NextBytes(Span<byte> buffer)
    {
        foreach (ref byte value in buffer)
        {
            value = (byte)(_stream.NextBits() >> 56);
        }
    }

    protected override double Sample() => _stream.NextUniform();
}
