using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace JabCluster.Statistics;

/// <summary>Four lanes in an AVX2 register.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly unsafe struct Lanes256(Vector256<double> value) : ILanes<Lanes256>
{
    private readonly Vector256<double> _value = value;

    public static int Count => 4;

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Broadcast(double value) => new(Vector256.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Load(double* source) => new(Vector256.Load(source));

    [MethodImpl(Lanes.Inline)]
    public static void Store(double* target, Lanes256 value) => value._value.Store(target);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator +(Lanes256 left, Lanes256 right) => new(left._value + right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator -(Lanes256 left, Lanes256 right) => new(left._value - right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator *(Lanes256 left, Lanes256 right) => new(left._value * right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator /(Lanes256 left, Lanes256 right) => new(left._value / right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator &(Lanes256 left, Lanes256 right) => new(left._value & right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator |(Lanes256 left, Lanes256 right) => new(left._value | right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator ^(Lanes256 left, Lanes256 right) => new(left._value ^ right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Abs(Lanes256 value) => new(Vector256.Abs(value._value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 AddSquare(Lanes256 sum, Lanes256 value) =>
        new(Vector256.FusedMultiplyAdd(value._value, value._value, sum._value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Sqrt(Lanes256 value) => new(Vector256.Sqrt(value._value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Min(Lanes256 left, Lanes256 right) => new(Vector256.MinNative(left._value, right._value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Max(Lanes256 left, Lanes256 right) => new(Vector256.MaxNative(left._value, right._value));

    [MethodImpl(Lanes.Inline)]
    public static double Least(Lanes256 value) =>
        Lanes128.Least(new(Vector128.MinNative(value._value.GetLower(), value._value.GetUpper())));

    [MethodImpl(Lanes.Inline)]
    public static uint Signs(Lanes256 value) => value._value.ExtractMostSignificantBits();

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Less(Lanes256 left, Lanes256 right) => new(Vector256.LessThan(left._value, right._value));

    [MethodImpl(Lanes.Inline)]
    public static uint AtMost(Lanes256 left, Lanes256 right) =>
        Vector256.LessThanOrEqual(left._value, right._value).ExtractMostSignificantBits();

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Evens(Lanes256 left, Lanes256 right) => new(Avx.UnpackLow(left._value, right._value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 Odds(Lanes256 left, Lanes256 right) => new(Avx.UnpackHigh(left._value, right._value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 AddIntegers(Lanes256 left, Lanes256 right) =>
        new((left._value.AsUInt64() + right._value.AsUInt64()).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator <<(Lanes256 value, int bits) => new((value._value.AsUInt64() << bits).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 operator >>>(Lanes256 value, int bits) => new((value._value.AsUInt64() >>> bits).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 RotateLeft(Lanes256 value, [ConstantExpected] byte bits) => (value << bits) | (value >>> (64 - bits));

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 MultiplyLowHalves(Lanes256 left, Lanes256 right) =>
        new(Avx2.Multiply(left._value.AsUInt32(), right._value.AsUInt32()).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 HalvesLess(Lanes256 left, Lanes256 right) =>
        new(Vector256.LessThan(left._value.AsUInt32(), right._value.AsUInt32()).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes256 HalvesMin(Lanes256 left, Lanes256 right) =>
        new(Vector256.Min(left._value.AsUInt32(), right._value.AsUInt32()).AsDouble());
}
