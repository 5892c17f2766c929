using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>Draws replicates from the whole collection, as many at a time as a word has bits. It belongs to one shard.</summary>
internal abstract unsafe class PackSampler(int components, Scratch scratch)
{
    public const int Size = 64;

    /// <summary>θ*, component by component.</summary>
    public double* Values { get; } = scratch.Take<double>(components * Size);

    /// <summary>τ*²/n₁, when studentized; it may be NaN or a hair below zero where it should be zero.</summary>
    public double* Variances { get; } = scratch.Take<double>(components * Size);

    /// <summary>
    /// If set: a word for each block and one spare, in which each replicate sets its bit for the blocks it draws.
    /// </summary>
    public ulong* Drawn { get; set; }

    public abstract void Draw(long firstReplicate, int count);
}

/// <summary>
/// Draws <see cref="Lanes.Count"/> replicates, then sweeps each along the deleted windows. In a window, a draw that falls inside
/// it is replaced by that draw's spare, uniform on the kept blocks. It belongs to one shard.
/// </summary>
internal abstract unsafe class CoupledSampler(int components, CoupledWindows windows, Scratch scratch)
{
    public int Components => components;

    /// <summary>
    /// θ* less the collection's own centre: by component, then by <see cref="CoupledWindows.Slots"/>. Padding holds any root.
    /// </summary>
    public double* Roots { get; } = scratch.Take<double>(components * windows.Width);

    /// <summary>τ*²/n₁ in the same order, never negative or NaN.</summary>
    public double* Variances { get; } = scratch.Take<double>(components * windows.Width);

    /// <summary>Whether a root can be NaN or infinite.</summary>
    public virtual bool CanBeUndefined => true;

    /// <summary>Calls back once for each replicate of a range, when that has been swept.</summary>
    [MethodImpl(Lanes.Hot)]
    public void SweepAll(long from, long to, Action afterEach, CancellationToken cancellation)
    {
        for (long first = from; first < to; first += Lanes.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            Draw(first);
            for (int lane = 0; lane < Lanes.Count && first + lane < to; lane++)
            {
                Sweep(lane);
                afterEach();
            }
        }
    }

    public abstract void Draw(long firstReplicate);

    /// <summary>Gives one of the drawn replicates on every collection. All of them must be swept before the next draw.</summary>
    public abstract void Sweep(int lane);
}
