namespace JabCluster.Statistics;

/// <summary>Draws a resampler's resamples again, exactly as its replicates had them.</summary>
internal static class DrawnBlocks
{
    /// <returns>From a replicate's number to its resample, for one thread. It is quickest when they are taken in order.</returns>
    public static Func<long, Resample> Open(Resampler source)
    {
        if (source is not TableResampler table || table.NewOrder() is null)
        {
            return source.Layout.Scheme.Open(source.Layout, source.Seed, source.Bound.Columns);
        }

        BlocksResample[] lanes = [.. Enumerable.Range(0, Lanes.Count).Select(_ => new BlocksResample(source.Layout))];
        long drawnFrom = -1;
        return replicate =>
        {
            long first = replicate / Lanes.Count * Lanes.Count;
            if (first != drawnFrom)
            {
                drawnFrom = LaneWidths.Widest.Run(new BySegment(table, first, lanes));
            }

            return lanes[replicate - first];
        };
    }

    /// <summary>
    /// A large table is drawn from segment by segment. A sum does not see that order, but whoever reads the rows as a series
    /// would, so the blocks are shuffled.
    /// </summary>
    private sealed unsafe class BySegment(TableResampler source, long firstReplicate, BlocksResample[] lanes) : ILaneWork<long>
    {
        public long Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            using var scratch = new Scratch();
            LaneDraws<TLanes> draws = source.OpenDraws<TLanes>(scratch);
            draws.Start(firstReplicate);
            int blocks = source.Layout.BlocksPerResample;
            for (int done = 0; done < blocks; done += LaneDraws<TLanes>.Chunk)
            {
                int count = Math.Min(LaneDraws<TLanes>.Chunk, blocks - done);
                draws.Next(count);
                for (int draw = 0; draw < count; draw++)
                {
                    uint* indices = draws.Indices + (draw / 2 * LaneDraws<TLanes>.StepSize) + (draw % 2);
                    for (int lane = 0; lane < Lanes.Count; lane++)
                    {
                        lanes[lane].Blocks[done + draw] = (int)indices[2 * lane];
                    }
                }
            }

            for (int lane = 0; lane < Lanes.Count; lane++)
            {
                Shuffle(lanes[lane].Blocks, firstReplicate + lane);
            }

            return firstReplicate;
        }

        private void Shuffle(int[] blocks, long replicate)
        {
            // No replicate has a negative number, so this stream is not the one that chose the segments.
            var stream = new RandomStream(source.Seed, Purpose.Segments, ~replicate);
            for (int last = blocks.Length - 1; last > 0; last--)
            {
                int other = stream.NextIndex(last + 1);
                (blocks[last], blocks[other]) = (blocks[other], blocks[last]);
            }
        }
    }
}
