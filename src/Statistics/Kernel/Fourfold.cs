using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>
/// Four vectors of two lanes acting as one. The JIT keeps this in registers, which it does not do for a nested
/// <see cref="Twice{THalf}"/>.
/// </summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly unsafe struct Fourfold<TPart>(TPart a, TPart b, TPart c, TPart d) : ILanes<Fourfold<TPart>>
    where TPart : unmanaged, ILanes<TPart>
{
    private readonly TPart _a = a;
    private readonly TPart _b = b;
    private readonly TPart _c = c;
    private readonly TPart _d = d;

    public static int Count => Lanes.Count;

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> Broadcast(double value) =>
        new(TPart.Broadcast(value), TPart.Broadcast(value), TPart.Broadcast(value), TPart.Broadcast(value));

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> Load(double* source) =>
        new(TPart.Load(source), TPart.Load(source + 2), TPart.Load(source + 4), TPart.Load(source + 6));

    [MethodImpl(Lanes.Inline)]
    public static void Store(double* target, Fourfold<TPart> value)
    {
        TPart.Store(target, value._a);
        TPart.Store(target + 2, value._b);
        TPart.Store(target + 4, value._c);
        TPart.Store(target + 6, value._d);
    }

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> operator +(Fourfold<TPart> left, Fourfold<TPart> right) =>
        new(left._a + right._a, left._b + right._b, left._c + right._c, left._d + right._d);

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> operator -(Fourfold<TPart> left, Fourfold<TPart> right) =>
        new(left._a - right._a, left._b - right._b, left._c - right._c, left._d - right._d);

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> operator *(Fourfold<TPart> left, Fourfold<TPart> right) =>
        new(left._a * right._a, left._b * right._b, left._c * right._c, left._d * right._d);

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> operator /(Fourfold<TPart> left, Fourfold<TPart> right) =>
        new(left._a / right._a, left._b / right._b, left._c / right._c, left._d / right._d);

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> operator &(Fourfold<TPart> left, Fourfold<TPart> right) =>
        new(left._a & right._a, left._b & right._b, left._c & right._c, left._d & right._d);

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> operator |(Fourfold<TPart> left, Fourfold<TPart> right) =>
        new(left._a | right._a, left._b | right._b, left._c | right._c, left._d | right._d);

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> operator ^(Fourfold<TPart> left, Fourfold<TPart> right) =>
        new(left._a ^ right._a, left._b ^ right._b, left._c ^ right._c, left._d ^ right._d);

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> operator <<(Fourfold<TPart> value, int bits) =>
        new(value._a << bits, value._b << bits, value._c << bits, value._d << bits);

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> operator >>>(Fourfold<TPart> value, int bits) =>
        new(value._a >>> bits, value._b >>> bits, value._c >>> bits, value._d >>> bits);

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> Abs(Fourfold<TPart> value) =>
        new(TPart.Abs(value._a), TPart.Abs(value._b), TPart.Abs(value._c), TPart.Abs(value._d));

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> AddSquare(Fourfold<TPart> sum, Fourfold<TPart> value) =>
        new(
            TPart.AddSquare(sum._a, value._a),
            TPart.AddSquare(sum._b, value._b),
            TPart.AddSquare(sum._c, value._c),
            TPart.AddSquare(sum._d, value._d)
        );

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> Sqrt(Fourfold<TPart> value) =>
        new(TPart.Sqrt(value._a), TPart.Sqrt(value._b), TPart.Sqrt(value._c), TPart.Sqrt(value._d));

    [MethodImpl(Lanes.Inline)]
    public static double Least(Fourfold<TPart> value) =>
        TPart.Least(TPart.Min(TPart.Min(value._a, value._b), TPart.Min(value._c, value._d)));

    [MethodImpl(Lanes.Inline)]
    public static uint Signs(Fourfold<TPart> value) =>
        TPart.Signs(value._a) | (TPart.Signs(value._b) << 2) | (TPart.Signs(value._c) << 4) | (TPart.Signs(value._d) << 6);

    [MethodImpl(Lanes.Inline)]
    public static uint AtMost(Fourfold<TPart> left, Fourfold<TPart> right) =>
        TPart.AtMost(left._a, right._a)
        | (TPart.AtMost(left._b, right._b) << 2)
        | (TPart.AtMost(left._c, right._c) << 4)
        | (TPart.AtMost(left._d, right._d) << 6);

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> Min(Fourfold<TPart> left, Fourfold<TPart> right) =>
        new(
            TPart.Min(left._a, right._a),
            TPart.Min(left._b, right._b),
            TPart.Min(left._c, right._c),
            TPart.Min(left._d, right._d)
        );

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> Max(Fourfold<TPart> left, Fourfold<TPart> right) =>
        new(
            TPart.Max(left._a, right._a),
            TPart.Max(left._b, right._b),
            TPart.Max(left._c, right._c),
            TPart.Max(left._d, right._d)
        );

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> Less(Fourfold<TPart> left, Fourfold<TPart> right) =>
        new(
            TPart.Less(left._a, right._a),
            TPart.Less(left._b, right._b),
            TPart.Less(left._c, right._c),
            TPart.Less(left._d, right._d)
        );

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> Evens(Fourfold<TPart> left, Fourfold<TPart> right) =>
        new(
            TPart.Evens(left._a, right._a),
            TPart.Evens(left._b, right._b),
            TPart.Evens(left._c, right._c),
            TPart.Evens(left._d, right._d)
        );

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> Odds(Fourfold<TPart> left, Fourfold<TPart> right) =>
        new(
            TPart.Odds(left._a, right._a),
            TPart.Odds(left._b, right._b),
            TPart.Odds(left._c, right._c),
            TPart.Odds(left._d, right._d)
        );

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> AddIntegers(Fourfold<TPart> left, Fourfold<TPart> right) =>
        new(
            TPart.AddIntegers(left._a, right._a),
            TPart.AddIntegers(left._b, right._b),
            TPart.AddIntegers(left._c, right._c),
            TPart.AddIntegers(left._d, right._d)
        );

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> MultiplyLowHalves(Fourfold<TPart> left, Fourfold<TPart> right) =>
        new(
            TPart.MultiplyLowHalves(left._a, right._a),
            TPart.MultiplyLowHalves(left._b, right._b),
            TPart.MultiplyLowHalves(left._c, right._c),
            TPart.MultiplyLowHalves(left._d, right._d)
        );

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> HalvesLess(Fourfold<TPart> left, Fourfold<TPart> right) =>
        new(
            TPart.HalvesLess(left._a, right._a),
            TPart.HalvesLess(left._b, right._b),
            TPart.HalvesLess(left._c, right._c),
            TPart.HalvesLess(left._d, right._d)
        );

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> HalvesMin(Fourfold<TPart> left, Fourfold<TPart> right) =>
        new(
            TPart.HalvesMin(left._a, right._a),
            TPart.HalvesMin(left._b, right._b),
            TPart.HalvesMin(left._c, right._c),
            TPart.HalvesMin(left._d, right._d)
        );

    [MethodImpl(Lanes.Inline)]
    public static Fourfold<TPart> RotateLeft(Fourfold<TPart> value, [ConstantExpected] byte bits) =>
        new(
            TPart.RotateLeft(value._a, bits),
            TPart.RotateLeft(value._b, bits),
            TPart.RotateLeft(value._c, bits),
            TPart.RotateLeft(value._d, bits)
        );
}
