using System.Numerics;
using System.Runtime.CompilerServices;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>The replicate loop: a range of replicates on a slice of the collections.</summary>
internal sealed unsafe class TallyShard(TallyPlan plan, IReadOnlyList<Bracket> brackets, int sliceNumber, long from, long to, CancellationToken cancellation) : ILaneWork<Tally>
{
    private readonly int _components = plan.Source.Components;
    private readonly CollectionSlice _slice = plan.Slices[sliceNumber];

    public Tally Run<TLanes>() where TLanes : unmanaged, ILanes<TLanes>
    {
        using var scratch = new Scratch();
        var tallier = new Tallier<TLanes>(plan, _slice, brackets, scratch);
        if (plan.Method == JabMethod.Coupled)
        {
            RunCoupled(plan.Source.OpenCoupled<TLanes>(plan.WindowsOf(sliceNumber), scratch, cancellation), tallier, scratch);
        }
        else
        {
            RunPacks(plan.Source.OpenPacks<TLanes>(scratch, cancellation), tallier, scratch);
        }

        return tallier.Finish();
    }

    [MethodImpl(Lanes.Hot)]
    private void RunCoupled<TLanes>(CoupledSampler sampler, Tallier<TLanes> tallier, Scratch scratch) where TLanes : unmanaged, ILanes<TLanes>
    {
        int chunk = sampler.Chunk;
        bool canBeUndefined = sampler.CanBeUndefined;
        ulong* live = scratch.Take<ulong>(chunk);
        double* zeros = scratch.Take<double>(chunk * Lanes.Count);
        for (long replicate = from; replicate < to; replicate += Lanes.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            int replicates = (int)Math.Min(Lanes.Count, to - replicate);
            ulong inRange = (1UL << replicates) - 1;
            new Span<ulong>(live, chunk).Fill(inRange);
            sampler.Draw(replicate, replicates);
            for (int first = 0; first < _slice.Count; first += chunk)
            {
                int count = Math.Min(chunk, _slice.Count - first);
                sampler.Advance(first, count);
                for (int component = 0; component < _components; component++)
                {
                    double* roots = sampler.Roots + (component * chunk * Lanes.Count), spreads = sampler.Spreads + (component * chunk * Lanes.Count);
                    for (int collection = 0; canBeUndefined && collection < count; collection++)
                    {
                        live[collection] = inRange & Lanes.Finite(TLanes.Load(roots + (collection * Lanes.Count)));
                    }

                    tallier.Add(component, new CoupledView<TLanes>(roots, zeros, 1), new CoupledView<TLanes>(roots, spreads, plan.Source.Guards[component]), live, first, count);
                }
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void RunPacks<TLanes>(PackSampler sampler, Tallier<TLanes> tallier, Scratch scratch) where TLanes : unmanaged, ILanes<TLanes>
    {
        int count = _slice.Count;
        ulong* hit = scratch.Take<ulong>(count), live = scratch.Take<ulong>(count);
        double* errors = scratch.Take<double>(PackSampler.Size), ones = scratch.Take<double>(PackSampler.Size), centres = scratch.Take<double>(_components * count);
        new Span<double>(ones, PackSampler.Size).Fill(1);
        for (int component = 0; component < _components; component++)
        {
            plan.Centres[component].CopyTo(new Span<double>(centres + (component * count), count));
        }

        sampler.Drawn = plan.Method == JabMethod.Reuse ? scratch.Take<ulong>(plan.Source.Layout.Blocks + 1 + Vector<ulong>.Count) : null;
        for (long replicate = from; replicate < to; replicate += PackSampler.Size)
        {
            int replicates = (int)Math.Min(PackSampler.Size, to - replicate);
            sampler.Draw(replicate, replicates);
            if (sampler.Drawn != null)
            {
                FindHits(sampler.Drawn, hit);
            }

            for (int component = 0; component < _components; component++)
            {
                double* values = sampler.Values + (component * PackSampler.Size), spreads = sampler.Spreads + (component * PackSampler.Size);
                ulong defined = 0;
                for (int lane = 0; lane < PackSampler.Size; lane += Lanes.Count)
                {
                    defined |= (ulong)Lanes.Finite(TLanes.Load(values + lane)) << lane;
                    TLanes.Store(errors + lane, TLanes.Sqrt(Lanes.PositivePart(TLanes.Load(spreads + lane))) + TLanes.Broadcast(plan.Source.Guards[component]));
                }

                defined &= ulong.MaxValue >> (PackSampler.Size - replicates);
                for (int collection = 0; collection < count; collection++)
                {
                    live[collection] = defined & ~hit[collection];
                }

                double* centre = centres + (component * count);
                tallier.Add(component, new PackView<TLanes>(values, ones, centre), new PackView<TLanes>(values, errors, centre), live, 0, count);
            }

            tallier.AddCovariances(sampler.Values, replicates);
        }
    }

    /// <summary>Finds the replicates that drew a block of each window, by doubling the stretch that each word covers; then clears the words.</summary>
    [MethodImpl(Lanes.Hot)]
    private void FindHits(ulong* drawn, ulong* hit)
    {
        int blocks = plan.Source.Layout.Blocks, delete = plan.Collections.Delete, stretch = 1;
        for (; 2 * stretch <= delete; stretch *= 2)
        {
            for (int block = 0; block + stretch < blocks; block += Vector<ulong>.Count)
            {
                (Vector.Load(drawn + block) | Vector.Load(drawn + block + stretch)).Store(drawn + block);
            }
        }

        int[] starts = plan.Collections.Starts;
        for (int collection = 1; collection < starts.Length; collection++)
        {
            hit[collection] = drawn[starts[collection]] | drawn[starts[collection] + delete - stretch];
        }

        new Span<ulong>(drawn, blocks + 1).Clear();
    }
}
