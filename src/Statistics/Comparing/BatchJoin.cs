using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>Joins the slabs of one batch of replicates, in their order, and counts the batch.</summary>
internal sealed class BatchJoin(int replicates)
{
    private readonly int[] _reach = new int[replicates];
    private readonly double[] _largest = new double[replicates];
    private readonly double[] _leads = [.. Enumerable.Repeat(double.NegativeInfinity, replicates)];

    public static BatchJoin Read(BinaryReader reader)
    {
        var kept = Tally.Read(reader);
        var join = new BatchJoin(kept.Counts.Length);
        for (int replicate = 0; replicate < kept.Counts.Length; replicate++)
        {
            join._reach[replicate] = (int)kept.Counts[replicate];
            join._largest[replicate] = kept.Values[replicate];
            join._leads[replicate] = kept.Values[kept.Counts.Length + replicate];
        }

        return join;
    }

    public void Write(BinaryWriter writer) =>
        new Tally(Array.ConvertAll(_reach, reach => (long)reach), [.. _largest, .. _leads]).Write(writer);

    public void Add(SlabReading slab, int firstItem, MaximaCounts counts)
    {
        for (int item = 0; item < slab.Alone.Length; item++)
        {
            counts.Alone[firstItem + item] += slab.Alone[item];
        }

        Span<long> rises = counts.Rises;
        for (int at = 0; at < slab.Reaches.Length; at += 3)
        {
            ref int reached = ref _reach[slab.Reaches[at]];
            int from = Math.Max(reached, (int)slab.Reaches[at + 1]);
            int to = (int)slab.Reaches[at + 2];
            if (to > from)
            {
                rises[from]++;
                rises[to]--;
                reached = to;
            }
        }

        for (int replicate = 0; replicate < replicates; replicate++)
        {
            _largest[replicate] = Math.Max(_largest[replicate], slab.Largest[replicate]);
            _leads[replicate] = Math.Max(_leads[replicate], slab.Leads[replicate]);
        }
    }

    public void Finish(double lead, MaximaCounts counts)
    {
        counts.Replicates += replicates;
        for (int replicate = 0; replicate < replicates; replicate++)
        {
            counts.CountLargest(_largest[replicate]);
            counts.Superior += _leads[replicate] >= lead ? 1 : 0;
        }
    }
}
