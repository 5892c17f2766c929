using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace JabCluster.Statistics;

/// <summary>Eight lanes in an AVX-512 register.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly unsafe struct Lanes512(Vector512<double> value) : ILanes<Lanes512>
{
    private readonly Vector512<double> _value = value;

    public static int Count => 8;

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Broadcast(double value) => new(Vector512.Create(value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(Lanes.Inline)]
    public static void Store(double* target, Lanes512 value) => value._value.Store(target);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator +(Lanes512 left, Lanes512 right) => new(left._value + right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator -(Lanes512 left, Lanes512 right) => new(left._value - right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator *(Lanes512 left, Lanes512 right) => new(left._value * right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator /(Lanes512 left, Lanes512 right) => new(left._value / right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator &(Lanes512 left, Lanes512 right) => new(left._value & right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator |(Lanes512 left, Lanes512 right) => new(left._value | right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator ^(Lanes512 left, Lanes512 right) => new(left._value ^ right._value);

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Abs(Lanes512 value) => new(Vector512.Abs(value._value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 AddSquare(Lanes512 sum, Lanes512 value) =>
        new(Vector512.FusedMultiplyAdd(value._value, value._value, sum._value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Sqrt(Lanes512 value) => new(Vector512.Sqrt(value._value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Min(Lanes512 left, Lanes512 right) => new(Vector512.MinNative(left._value, right._value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Max(Lanes512 left, Lanes512 right) => new(Vector512.MaxNative(left._value, right._value));

    [MethodImpl(Lanes.Inline)]
    public static double Least(Lanes512 value) =>
        Lanes256.Least(new(Vector256.MinNative(value._value.GetLower(), value._value.GetUpper())));

    [MethodImpl(Lanes.Inline)]
    public static uint Signs(Lanes512 value) => (uint)value._value.ExtractMostSignificantBits();

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Less(Lanes512 left, Lanes512 right) => new(Vector512.LessThan(left._value, right._value));

    [MethodImpl(Lanes.Inline)]
    public static uint AtMost(Lanes512 left, Lanes512 right) =>
        (uint)Vector512.LessThanOrEqual(left._value, right._value).ExtractMostSignificantBits();

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Evens(Lanes512 left, Lanes512 right) => new(Avx512F.UnpackLow(left._value, right._value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 Odds(Lanes512 left, Lanes512 right) => new(Avx512F.UnpackHigh(left._value, right._value));

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 AddIntegers(Lanes512 left, Lanes512 right) =>
        new((left._value.AsUInt64() + right._value.AsUInt64()).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator <<(Lanes512 value, int bits) => new((value._value.AsUInt64() << bits).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 operator >>>(Lanes512 value, int bits) => new((value._value.AsUInt64() >>> bits).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 RotateLeft(Lanes512 value, [ConstantExpected] byte bits) =>
        new(Avx512F.RotateLeft(value._value.AsUInt64(), bits).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 MultiplyLowHalves(Lanes512 left, Lanes512 right) =>
        new(Avx512F.Multiply(left._value.AsUInt32(), right._value.AsUInt32()).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 HalvesLess(Lanes512 left, Lanes512 right) =>
        new(Vector512.LessThan(left._value.AsUInt32(), right._value.AsUInt32()).AsDouble());

    [MethodImpl(Lanes.Inline)]
    public static Lanes512 HalvesMin(Lanes512 left, Lanes512 right) =>
        new(Vector512.Min(left._value.AsUInt32(), right._value.AsUInt32()).AsDouble());
}
