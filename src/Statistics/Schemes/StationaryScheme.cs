namespace JabCluster.Statistics;

/// <summary>After each row, a new block starts with probability 1/ℓ (Politis and Romano 1994).</summary>
internal sealed class StationaryScheme() : ResamplingScheme("stationary", ResampleForm.Runs)
{
    public override double LengthFactor => NoisierLengthFactor;

    public override string Describe(string rows) => $"Stationary blocks of {rows} on average";

    public override double DrawSeconds(BlockLayout layout, CostModel costs) => costs.ScalarDraw * layout.ResampleRows;

    public override Func<long, Resample> Open(BlockLayout layout, long seed, IReadOnlyList<DataColumn> data)
    {
        var resample = new RunsResample(layout.SampleSize);
        return replicate =>
        {
            var stream = new RandomStream(seed, Purpose.Blocks, replicate);
            resample.Clear();
            int left = layout.ResampleRows;
            while (left > 0)
            {
                int start = stream.NextIndex(layout.SampleSize);
                int length = 1;
                while (length < left && stream.NextIndex(layout.BlockLength) != 0)
                {
                    length++;
                }

                resample.AppendWithin(layout.Chains, start, length);
                left -= length;
            }

            return resample;
        };
    }
}
