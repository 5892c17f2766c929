using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace JabCluster.Statistics;

/// <summary>Two lanes in an SSE2 or Arm register.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly unsafe struct Lanes128(Vector128<double> value) : ILanes<Lanes128>
{
    private readonly Vector128<double> _value = value;

    public static int Count => 2;

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Broadcast(double value) => new(Vector128.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Load(double* source) => new(Vector128.Load(source));

    [MethodImpl(Lanes.Inline)]
    public static void Store(double* target, Lanes128 value) => value._value.Store(target);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator +(Lanes128 left, Lanes128 right) => new(left._value + right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator -(Lanes128 left, Lanes128 right) => new(left._value - right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator *(Lanes128 left, Lanes128 right) => new(left._value * right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator /(Lanes128 left, Lanes128 right) => new(left._value / right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator &(Lanes128 left, Lanes128 right) => new(left._value & right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator |(Lanes128 left, Lanes128 right) => new(left._value | right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator ^(Lanes128 left, Lanes128 right) => new(left._value ^ right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Abs(Lanes128 value) => new(Vector128.Abs(value._value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 AddSquare(Lanes128 sum, Lanes128 value) =>
        new(Vector128.FusedMultiplyAdd(value._value, value._value, sum._value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Sqrt(Lanes128 value) => new(Vector128.Sqrt(value._value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Min(Lanes128 left, Lanes128 right) => new(Vector128.MinNative(left._value, right._value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Max(Lanes128 left, Lanes128 right) => new(Vector128.MaxNative(left._value, right._value));

    [MethodImpl(Lanes.Inline)]
    public static double Least(Lanes128 value) => double.MinNative(value._value[0], value._value[1]);

    [MethodImpl(Lanes.Inline)]
    public static uint Signs(Lanes128 value) => value._value.ExtractMostSignificantBits();

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Less(Lanes128 left, Lanes128 right) => new(Vector128.LessThan(left._value, right._value));

    [MethodImpl(Lanes.Inline)]
    public static uint AtMost(Lanes128 left, Lanes128 right) =>
        Vector128.LessThanOrEqual(left._value, right._value).ExtractMostSignificantBits();

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Evens(Lanes128 left, Lanes128 right) =>
        new(Sse2.IsSupported ? Sse2.UnpackLow(left._value, right._value) : Vector128.Create(left._value[0], right._value[0]));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 Odds(Lanes128 left, Lanes128 right) =>
        new(Sse2.IsSupported ? Sse2.UnpackHigh(left._value, right._value) : Vector128.Create(left._value[1], right._value[1]));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 AddIntegers(Lanes128 left, Lanes128 right) =>
        new((left._value.AsUInt64() + right._value.AsUInt64()).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator <<(Lanes128 value, int bits) => new((value._value.AsUInt64() << bits).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 operator >>>(Lanes128 value, int bits) => new((value._value.AsUInt64() >>> bits).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 RotateLeft(Lanes128 value, [ConstantExpected] byte bits) => (value << bits) | (value >>> (64 - bits));

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 MultiplyLowHalves(Lanes128 left, Lanes128 right) =>
        Sse2.IsSupported
            ? new(Sse2.Multiply(left._value.AsUInt32(), right._value.AsUInt32()).AsDouble())
            : new(
                (
                    (left._value.AsUInt64() & Vector128.Create((ulong)uint.MaxValue))
                    * (right._value.AsUInt64() & Vector128.Create((ulong)uint.MaxValue))
                ).AsDouble()
            );

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 HalvesLess(Lanes128 left, Lanes128 right) =>
        new(Vector128.LessThan(left._value.AsUInt32(), right._value.AsUInt32()).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes128 HalvesMin(Lanes128 left, Lanes128 right) =>
        new(Vector128.Min(left._value.AsUInt32(), right._value.AsUInt32()).AsDouble());
}
