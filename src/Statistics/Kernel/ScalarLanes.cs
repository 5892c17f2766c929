using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace JabCluster.Statistics;

/// <summary>Two lanes in plain scalar arithmetic: the reference for the vector widths.</summary>
internal readonly unsafe struct ScalarLanes(double first, double second) : ILanes<ScalarLanes>
{
    private readonly double _first = first;
    private readonly double _second = second;

    public static int Count => 2;

    private ulong FirstBits => BitConverter.DoubleToUInt64Bits(_first);

    private ulong SecondBits => BitConverter.DoubleToUInt64Bits(_second);

    public static ScalarLanes Broadcast(double value) => new(value, value);

    public static ScalarLanes Load(double* source) => new(source[0], source[1]);

    public static void Store(double* target, ScalarLanes value) => (target[0], target[1]) = (value._first, value._second);

    public static ScalarLanes operator +(ScalarLanes left, ScalarLanes right) =>
        new(left._first + right._first, left._second + right._second);

    public static ScalarLanes operator -(ScalarLanes left, ScalarLanes right) =>
        new(left._first - right._first, left._second - right._second);

    public static ScalarLanes operator *(ScalarLanes left, ScalarLanes right) =>
        new(left._first * right._first, left._second * right._second);

    public static ScalarLanes operator /(ScalarLanes left, ScalarLanes right) =>
        new(left._first / right._first, left._second / right._second);

    public static ScalarLanes operator &(ScalarLanes left, ScalarLanes right) =>
        OfBits(left.FirstBits & right.FirstBits, left.SecondBits & right.SecondBits);

    public static ScalarLanes operator |(ScalarLanes left, ScalarLanes right) =>
        OfBits(left.FirstBits | right.FirstBits, left.SecondBits | right.SecondBits);

    public static ScalarLanes operator ^(ScalarLanes left, ScalarLanes right) =>
        OfBits(left.FirstBits ^ right.FirstBits, left.SecondBits ^ right.SecondBits);

    public static ScalarLanes operator <<(ScalarLanes value, int bits) =>
        OfBits(value.FirstBits << bits, value.SecondBits << bits);

    public static ScalarLanes operator >>>(ScalarLanes value, int bits) =>
        OfBits(value.FirstBits >>> bits, value.SecondBits >>> bits);

    public static ScalarLanes Abs(ScalarLanes value) => new(Math.Abs(value._first), Math.Abs(value._second));

    public static ScalarLanes AddSquare(ScalarLanes sum, ScalarLanes value) =>
        new(
            Math.FusedMultiplyAdd(value._first, value._first, sum._first),
            Math.FusedMultiplyAdd(value._second, value._second, sum._second)
        );

    public static ScalarLanes Sqrt(ScalarLanes value) => new(Math.Sqrt(value._first), Math.Sqrt(value._second));

    public static ScalarLanes Min(ScalarLanes left, ScalarLanes right) =>
        new(Math.Min(left._first, right._first), Math.Min(left._second, right._second));

    public static ScalarLanes Max(ScalarLanes left, ScalarLanes right) =>
        new(Math.Max(left._first, right._first), Math.Max(left._second, right._second));

    public static double Least(ScalarLanes value) => Math.Min(value._first, value._second);

    public static uint Signs(ScalarLanes value) => (uint)((value.FirstBits >> 63) | (value.SecondBits >> 63 << 1));

    public static ScalarLanes Less(ScalarLanes left, ScalarLanes right) =>
        OfBits(left._first < right._first ? ulong.MaxValue : 0, left._second < right._second ? ulong.MaxValue : 0);

    public static uint AtMost(ScalarLanes left, ScalarLanes right) =>
        (left._first <= right._first ? 1u : 0) | (left._second <= right._second ? 2u : 0);

    public static ScalarLanes Evens(ScalarLanes left, ScalarLanes right) => new(left._first, right._first);

    public static ScalarLanes Odds(ScalarLanes left, ScalarLanes right) => new(left._second, right._second);

    public static ScalarLanes AddIntegers(ScalarLanes left, ScalarLanes right) =>
        OfBits(left.FirstBits + right.FirstBits, left.SecondBits + right.SecondBits);

    public static ScalarLanes RotateLeft(ScalarLanes value, [ConstantExpected] byte bits) =>
        OfBits(BitOperations.RotateLeft(value.FirstBits, bits), BitOperations.RotateLeft(value.SecondBits, bits));

    public static ScalarLanes MultiplyLowHalves(ScalarLanes left, ScalarLanes right) =>
        OfBits((ulong)(uint)left.FirstBits * (uint)right.FirstBits, (ulong)(uint)left.SecondBits * (uint)right.SecondBits);

    public static ScalarLanes HalvesLess(ScalarLanes left, ScalarLanes right) =>
        OfBits(HalvesLess(left.FirstBits, right.FirstBits), HalvesLess(left.SecondBits, right.SecondBits));

    public static ScalarLanes HalvesMin(ScalarLanes left, ScalarLanes right) =>
        OfBits(HalvesMin(left.FirstBits, right.FirstBits), HalvesMin(left.SecondBits, right.SecondBits));

    private static ulong HalvesMin(ulong left, ulong right) =>
        Math.Min((uint)left, (uint)right) | (Math.Min(left >> 32, right >> 32) << 32);

    private static ulong HalvesLess(ulong left, ulong right) =>
        ((uint)left < (uint)right ? uint.MaxValue : 0) | (left >> 32 < right >> 32 ? (ulong)uint.MaxValue << 32 : 0);

    private static ScalarLanes OfBits(ulong first, ulong second) =>
        new(BitConverter.UInt64BitsToDouble(first), BitConverter.UInt64BitsToDouble(second));
}
