using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>Two narrower vectors acting as one.</summary>
[method: MethodImpl(Lanes.Inline)]
internal readonly unsafe struct Twice<THalf>(THalf low, THalf high) : ILanes<Twice<THalf>>
    where THalf : unmanaged, ILanes<THalf>
{
    private readonly THalf _low = low;
    private readonly THalf _high = high;

    public static int Count => 2 * THalf.Count;

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> Broadcast(double value) => new(THalf.Broadcast(value), THalf.Broadcast(value));

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> Load(double* source) => new(THalf.Load(source), THalf.Load(source + THalf.Count));

    [MethodImpl(Lanes.Inline)]
    public static void Store(double* target, Twice<THalf> value)
    {
        THalf.Store(target, value._low);
        THalf.Store(target + THalf.Count, value._high);
    }

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> operator +(Twice<THalf> left, Twice<THalf> right) =>
        new(left._low + right._low, left._high + right._high);

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> operator -(Twice<THalf> left, Twice<THalf> right) =>
        new(left._low - right._low, left._high - right._high);

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> operator *(Twice<THalf> left, Twice<THalf> right) =>
        new(left._low * right._low, left._high * right._high);

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> operator /(Twice<THalf> left, Twice<THalf> right) =>
        new(left._low / right._low, left._high / right._high);

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> operator &(Twice<THalf> left, Twice<THalf> right) =>
        new(left._low & right._low, left._high & right._high);

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> operator |(Twice<THalf> left, Twice<THalf> right) =>
        new(left._low | right._low, left._high | right._high);

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> operator ^(Twice<THalf> left, Twice<THalf> right) =>
        new(left._low ^ right._low, left._high ^ right._high);

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> Abs(Twice<THalf> value) => new(THalf.Abs(value._low), THalf.Abs(value._high));

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> AddSquare(Twice<THalf> sum, Twice<THalf> value) =>
        new(THalf.AddSquare(sum._low, value._low), THalf.AddSquare(sum._high, value._high));

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> Sqrt(Twice<THalf> value) => new(THalf.Sqrt(value._low), THalf.Sqrt(value._high));

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> Min(Twice<THalf> left, Twice<THalf> right) =>
        new(THalf.Min(left._low, right._low), THalf.Min(left._high, right._high));

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> Max(Twice<THalf> left, Twice<THalf> right) =>
        new(THalf.Max(left._low, right._low), THalf.Max(left._high, right._high));

    [MethodImpl(Lanes.Inline)]
    public static double Least(Twice<THalf> value) => THalf.Least(THalf.Min(value._low, value._high));

    [MethodImpl(Lanes.Inline)]
    public static uint Signs(Twice<THalf> value) => THalf.Signs(value._low) | (THalf.Signs(value._high) << THalf.Count);

    [MethodImpl(Lanes.Inline)]
    public static uint AtMost(Twice<THalf> left, Twice<THalf> right) =>
        THalf.AtMost(left._low, right._low) | (THalf.AtMost(left._high, right._high) << THalf.Count);

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> Less(Twice<THalf> left, Twice<THalf> right) =>
        new(THalf.Less(left._low, right._low), THalf.Less(left._high, right._high));

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> Evens(Twice<THalf> left, Twice<THalf> right) =>
        new(THalf.Evens(left._low, right._low), THalf.Evens(left._high, right._high));

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> Odds(Twice<THalf> left, Twice<THalf> right) =>
        new(THalf.Odds(left._low, right._low), THalf.Odds(left._high, right._high));

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> AddIntegers(Twice<THalf> left, Twice<THalf> right) =>
        new(THalf.AddIntegers(left._low, right._low), THalf.AddIntegers(left._high, right._high));

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> MultiplyLowHalves(Twice<THalf> left, Twice<THalf> right) =>
        new(THalf.MultiplyLowHalves(left._low, right._low), THalf.MultiplyLowHalves(left._high, right._high));

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> HalvesLess(Twice<THalf> left, Twice<THalf> right) =>
        new(THalf.HalvesLess(left._low, right._low), THalf.HalvesLess(left._high, right._high));

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> HalvesMin(Twice<THalf> left, Twice<THalf> right) =>
        new(THalf.HalvesMin(left._low, right._low), THalf.HalvesMin(left._high, right._high));

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> operator <<(Twice<THalf> value, int bits) => new(value._low << bits, value._high << bits);

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> operator >>>(Twice<THalf> value, int bits) => new(value._low >>> bits, value._high >>> bits);

    [MethodImpl(Lanes.Inline)]
    public static Twice<THalf> RotateLeft(Twice<THalf> value, [ConstantExpected] byte bits) =>
        new(THalf.RotateLeft(value._low, bits), THalf.RotateLeft(value._high, bits));
}
