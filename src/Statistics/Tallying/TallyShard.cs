using System.Numerics;
using System.Runtime.CompilerServices;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>The replicate loop: a range of replicates on a slice of the collections.</summary>
internal sealed unsafe class TallyShard(
    TallyPlan plan,
    IReadOnlyList<Bracket> brackets,
    int sliceNumber,
    long from,
    long to,
    CancellationToken cancellation
) : ILaneWork<Tally>
{
    public Tally Run<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes>
    {
        KernelChecks.Require(from >= 0 && from <= to && sliceNumber < plan.Slices.Length);
        using var scratch = new Scratch();
        return plan.Method == JabMethod.Coupled ? RunCoupled<TLanes>(scratch) : RunPacks<TLanes>(scratch);
    }

    private Tally RunCoupled<TLanes>(Scratch scratch)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        CoupledSampler sampler = plan.Source.OpenCoupled<TLanes>(plan.WindowsOf(sliceNumber), scratch, cancellation);
        var tallier = new CoupledTallier<TLanes>(plan, brackets, sliceNumber, scratch);
        sampler.SweepAll(from, to, () => tallier.Add(sampler), cancellation);

        return tallier.Finish();
    }

    private Tally RunPacks<TLanes>(Scratch scratch)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        PackSampler sampler = plan.Source.OpenPacks<TLanes>(scratch, cancellation);
        var tallier = new PackTallier<TLanes>(plan, brackets, scratch);
        KernelChecks.Require(plan.Deletions.Starts[^1] + plan.Deletions.DeletedBlocks <= plan.Source.Layout.BlockCount);
        ulong* hit = scratch.Take<ulong>(plan.Deletions.CollectionCount);
        sampler.Drawn =
            plan.Method == JabMethod.Reuse ? scratch.Take<ulong>(plan.Source.Layout.BlockCount + 1 + Vector<ulong>.Count) : null;
        for (long first = from; first < to; first += PackSampler.Size)
        {
            int replicates = (int)Math.Min(PackSampler.Size, to - first);
            sampler.Draw(first, replicates);
            if (sampler.Drawn != null)
            {
                FindHits(sampler.Drawn, hit);
            }

            tallier.Add(sampler, replicates, hit);
        }

        return tallier.Finish();
    }

    /// <summary>
    /// Finds the replicates that drew a block of each window, by doubling the span that each word covers; then clears the words.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    private void FindHits(ulong* drawn, ulong* hit)
    {
        int blocks = plan.Source.Layout.BlockCount,
            delete = plan.Deletions.DeletedBlocks,
            span = 1;
        for (; 2 * span <= delete; span *= 2)
        {
            for (int block = 0; block + span < blocks; block += Vector<ulong>.Count)
            {
                (Vector.Load(drawn + block) | Vector.Load(drawn + block + span)).Store(drawn + block);
            }
        }

        int[] starts = plan.Deletions.Starts;
        for (int collection = 1; collection < starts.Length; collection++)
        {
            hit[collection] = drawn[starts[collection]] | drawn[starts[collection] + delete - span];
        }

        new Span<ulong>(drawn, blocks + 1).Clear();
    }
}
