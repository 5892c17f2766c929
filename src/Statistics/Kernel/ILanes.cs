using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>
/// Doubles side by side, one for each replicate. A kernel is written once against this and always works on
/// <see cref="Lanes.Count"/> lanes. Every operation is exact or correctly rounded, fused or not, so all widths give the same
/// bits.
/// </summary>
internal unsafe interface ILanes<TSelf>
    where TSelf : unmanaged, ILanes<TSelf>
{
    static abstract int Count { get; }

    static abstract TSelf Broadcast(double value);

    static abstract TSelf Load(double* source);

    static abstract void Store(double* target, TSelf value);

    static abstract TSelf operator +(TSelf left, TSelf right);

    static abstract TSelf operator -(TSelf left, TSelf right);

    static abstract TSelf operator *(TSelf left, TSelf right);

    static abstract TSelf operator /(TSelf left, TSelf right);

    static abstract TSelf operator &(TSelf left, TSelf right);

    static abstract TSelf operator |(TSelf left, TSelf right);

    static abstract TSelf operator ^(TSelf left, TSelf right);

    static abstract TSelf Abs(TSelf value);

    static abstract TSelf Sqrt(TSelf value);

    /// <summary>Rounded once on every processor, which takes one that cannot fuse the two steps far longer.</summary>
    static abstract TSelf AddSquare(TSelf sum, TSelf value);

    // For the next three, no lane may be NaN, and a zero comes back with either sign.
    static abstract TSelf Min(TSelf left, TSelf right);

    static abstract TSelf Max(TSelf left, TSelf right);

    static abstract double Least(TSelf value);

    /// <summary>One bit for each lane: its highest.</summary>
    static abstract uint Signs(TSelf value);

    /// <summary>All ones in the lanes where left &lt; right.</summary>
    static abstract TSelf Less(TSelf left, TSelf right);

    /// <summary>One bit for each lane, set where left ≤ right.</summary>
    static abstract uint AtMost(TSelf left, TSelf right);

    /// <summary>left[0], right[0], left[2], right[2], …</summary>
    static abstract TSelf Evens(TSelf left, TSelf right);

    /// <summary>left[1], right[1], left[3], right[3], …</summary>
    static abstract TSelf Odds(TSelf left, TSelf right);

    // The rest read each lane as a 64-bit unsigned integer.
    static abstract TSelf AddIntegers(TSelf left, TSelf right);

    static abstract TSelf operator <<(TSelf value, int bits);

    static abstract TSelf operator >>>(TSelf value, int bits);

    static abstract TSelf RotateLeft(TSelf value, [ConstantExpected] byte bits);

    /// <summary>The full product of the low 32 bits of each.</summary>
    static abstract TSelf MultiplyLowHalves(TSelf left, TSelf right);

    /// <summary>All ones in each 32-bit half where left &lt; right.</summary>
    static abstract TSelf HalvesLess(TSelf left, TSelf right);

    /// <summary>The lesser of each 32-bit half.</summary>
    static abstract TSelf HalvesMin(TSelf left, TSelf right);
}

internal static class Lanes
{
    /// <summary>The replicates that a kernel holds abreast, whatever the hardware's width.</summary>
    public const int Count = 8;

    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>
    /// For hot loops: optimised at the first call, and not merged into a caller whose inlining budget they would exhaust.
    /// </summary>
    public const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>Rounds up to whole vectors.</summary>
    public static int Padded(int count) => (count + Count - 1) / Count * Count;

    [MethodImpl(Inline)]
    public static TLanes Bits<TLanes>(ulong bits)
        where TLanes : unmanaged, ILanes<TLanes> => TLanes.Broadcast(BitConverter.UInt64BitsToDouble(bits));

    /// <summary>Negative lanes and NaN become zero.</summary>
    [MethodImpl(Inline)]
    public static TLanes PositivePart<TLanes>(TLanes value)
        where TLanes : unmanaged, ILanes<TLanes> => value & TLanes.Less(default, value);

    [MethodImpl(Inline)]
    public static uint Finite<TLanes>(TLanes value)
        where TLanes : unmanaged, ILanes<TLanes> => TLanes.AtMost(TLanes.Abs(value), TLanes.Broadcast(double.MaxValue));
}
