using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>One component of some replicates on a run of collections, each replicate a bit of a word. An unstudentized view divides by one.</summary>
internal interface IReplicateView<TLanes> where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>The vectors that hold one collection's replicates.</summary>
    static abstract int Vectors { get; }

    /// <summary>θ* less the collection's centre.</summary>
    TLanes Roots(nint collection, int vector);

    /// <summary>The replicates whose root over its standard error is at most the threshold.</summary>
    ulong AtMost(nint collection, double threshold);

    /// <summary>One replicate's root over its standard error.</summary>
    double Quotient(nint collection, int replicate);
}

/// <summary>A pack whose values are the same in every collection; only the centre moves.</summary>
internal readonly unsafe struct PackView<TLanes>(double* values, double* errors, double* centres) : IReplicateView<TLanes> where TLanes : unmanaged, ILanes<TLanes>
{
    public static int Vectors => PackSampler.Size / Lanes.Count;

    [MethodImpl(Lanes.Inline)]
    public TLanes Roots(nint collection, int vector) => TLanes.Load(values + (vector * Lanes.Count)) - TLanes.Broadcast(centres[collection]);

    [MethodImpl(Lanes.Inline)]
    public ulong AtMost(nint collection, double threshold)
    {
        TLanes centre = TLanes.Broadcast(centres[collection]), factor = TLanes.Broadcast(threshold);
        return Half(0, centre, factor) | ((ulong)Half(32, centre, factor) << 32);
    }

    [MethodImpl(Lanes.Inline)]
    public double Quotient(nint collection, int replicate) => (values[replicate] - centres[collection]) / errors[replicate];

    [MethodImpl(Lanes.Inline)]
    private uint Half(int at, TLanes centre, TLanes factor) =>
        Byte(at, centre, factor) | (Byte(at + 8, centre, factor) << 8) | (Byte(at + 16, centre, factor) << 16) | (Byte(at + 24, centre, factor) << 24);

    [MethodImpl(Lanes.Inline)]
    private uint Byte(int at, TLanes centre, TLanes factor) => TLanes.AtMost(TLanes.Load(values + at), centre + (factor * TLanes.Load(errors + at)));
}

/// <summary>One vector of replicates with values of their own in every collection.</summary>
internal readonly unsafe struct CoupledView<TLanes>(double* roots, double* spreads, double guard) : IReplicateView<TLanes> where TLanes : unmanaged, ILanes<TLanes>
{
    public static int Vectors => 1;

    [MethodImpl(Lanes.Inline)]
    public TLanes Roots(nint collection, int vector) => TLanes.Load(roots + (collection * Lanes.Count));

    /// <summary>root − x · guard ≤ x · √spread, with both sides squared and their signs kept: a root and a division would cost more than all the rest.</summary>
    [MethodImpl(Lanes.Inline)]
    public ulong AtMost(nint collection, double threshold)
    {
        TLanes point = TLanes.Broadcast(threshold), excess = Roots(collection, 0) - (point * TLanes.Broadcast(guard));
        return TLanes.AtMost(excess * TLanes.Abs(excess), point * TLanes.Abs(point) * TLanes.Load(spreads + (collection * Lanes.Count)));
    }

    [MethodImpl(Lanes.Inline)]
    public double Quotient(nint collection, int replicate) => roots[(collection * Lanes.Count) + replicate] / (Math.Sqrt(spreads[(collection * Lanes.Count) + replicate]) + guard);
}
