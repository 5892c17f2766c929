using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>
/// The indices of <see cref="RandomStream.NextIndex"/> for eight consecutive replicates at once; or, given an order, indices of
/// the same law.
/// </summary>
internal sealed unsafe class LaneDraws<TLanes>(
    long seed,
    Purpose purpose,
    int bound,
    Scratch scratch,
    SegmentedOrder? order = null,
    uint* sharedIndices = null
)
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>The most draws that one call makes for each replicate; their indices stay in the first-level cache.</summary>
    public const int Chunk = 256;

    /// <summary>A step is two draws for each lane, side by side.</summary>
    public const int StepSize = 2 * Lanes.Count;

    private readonly uint _range = (uint)(order?.SegmentSize ?? bound);
    private readonly uint _rejectionLimit = RandomStream.RejectionLimit((uint)(order?.SegmentSize ?? bound));
    private readonly TLanes _laneNumbers = TLanes.Load((double*)scratch.Copy<long>([0, 1, 2, 3, 4, 5, 6, 7]));
    private readonly bool _checksIndices = KernelChecks.AreThorough;
    private TLanes _first;
    private TLanes _second;
    private long _firstReplicate;
    private int _position;

    /// <summary>Draw p of a lane is at (p / 2) · <see cref="StepSize"/> + 2 · lane + p % 2.</summary>
    public uint* Indices { get; } = sharedIndices != null ? sharedIndices : scratch.Take<uint>(Chunk * Lanes.Count);

    [MethodImpl(Lanes.Inline)]
    public void Start(long firstReplicate)
    {
        (_firstReplicate, _position) = (firstReplicate, 0);
        TLanes replicates = TLanes.AddIntegers(Lanes.Bits<TLanes>((ulong)firstReplicate), _laneNumbers);
        Philox.Generate((ulong)seed, replicates, (ulong)purpose, out _first, out _second);
        order?.Start(firstReplicate);
    }

    /// <summary>
    /// Makes the next draws. Only a replicate's last call may ask for an odd number; the index <c>bound</c> then fills the step.
    /// </summary>
    /// <returns>The number of steps.</returns>
    [MethodImpl(Lanes.Hot)]
    public int Next(int draws)
    {
        KernelChecks.Require(draws is > 0 and <= Chunk && _position % 2 == 0);
        int steps = (draws + 1) / 2;
        if (!TryFill(steps))
        {
            FillMarkingRejected(steps);
            ReplaceRejected(steps);
        }

        order?.ToTableIndices<TLanes>(Indices, _position, draws);
        if (draws % 2 == 1)
        {
            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                Indices[((steps - 1) * StepSize) + (2 * lane) + 1] = (uint)bound;
            }
        }

        if (_checksIndices)
        {
            KernelChecks.Require(!new Span<uint>(Indices, steps * StepSize).ContainsAnyExceptInRange(0u, (uint)bound));
        }

        _position += draws;
        return steps;
    }

    /// <summary><see cref="RandomStream.Advance"/> in each lane, and then each half of its output times the range.</summary>
    [MethodImpl(Lanes.Inline)]
    private static void Advance(ref TLanes first, ref TLanes second, TLanes range, out TLanes even, out TLanes odd)
    {
        TLanes output = TLanes.AddIntegers(TLanes.RotateLeft(TLanes.AddIntegers(first, second), 17), first);
        TLanes mixed = first ^ second;
        first = TLanes.RotateLeft(first, 49) ^ mixed ^ (mixed << 21);
        second = TLanes.RotateLeft(mixed, 28);
        even = TLanes.MultiplyLowHalves(output, range);
        odd = TLanes.MultiplyLowHalves(output >>> 32, range);
    }

    /// <summary>Rejections are rare, so this looks only at whether there was any.</summary>
    /// <returns>False, with the streams unmoved, if there was.</returns>
    [MethodImpl(Lanes.Hot)]
    private bool TryFill(int steps)
    {
        TLanes first = _first;
        TLanes second = _second;
        TLanes range = Lanes.Bits<TLanes>(_range);
        TLanes least = Lanes.Bits<TLanes>(uint.MaxValue);
        TLanes highHalf = least << 32;
        for (double* target = (double*)Indices, end = target + (steps * Lanes.Count); target < end; target += Lanes.Count)
        {
            Advance(ref first, ref second, range, out TLanes even, out TLanes odd);
            least = TLanes.HalvesMin(least, TLanes.HalvesMin(even, odd));
            TLanes.Store(target, (even >>> 32) | (odd & highHalf));
        }

        if (TLanes.Signs(TLanes.HalvesLess(least, Lanes.Bits<TLanes>(_rejectionLimit)) << 32) != 0)
        {
            return false;
        }

        _first = first;
        _second = second;
        return true;
    }

    /// <summary>A rejected draw has all its bits set.</summary>
    [MethodImpl(Lanes.Hot)]
    private void FillMarkingRejected(int steps)
    {
        TLanes first = _first;
        TLanes second = _second;
        TLanes range = Lanes.Bits<TLanes>(_range);
        TLanes limit = Lanes.Bits<TLanes>(_rejectionLimit * 0x1_0000_0001UL);
        TLanes lowHalf = Lanes.Bits<TLanes>(uint.MaxValue);
        TLanes highHalf = lowHalf << 32;
        for (double* target = (double*)Indices, end = target + (steps * Lanes.Count); target < end; target += Lanes.Count)
        {
            Advance(ref first, ref second, range, out TLanes even, out TLanes odd);
            TLanes marks = TLanes.HalvesLess((even & lowHalf) | (odd << 32), limit);
            TLanes.Store(target, (even >>> 32) | (odd & highHalf) | marks);
        }

        _first = first;
        _second = second;
    }

    private void ReplaceRejected(int steps)
    {
        var indices = new Span<uint>(Indices, steps * StepSize);
        for (int at = indices.IndexOf(uint.MaxValue); at >= 0; at = indices.IndexOf(uint.MaxValue))
        {
            int position = _position + (2 * (at / StepSize)) + (at % 2);
            indices[at] = RandomStream.Redraw(seed, purpose, _firstReplicate + (at % StepSize / 2), (uint)position, _range);
        }
    }
}
