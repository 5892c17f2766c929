using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

/// <summary>
/// θ̂ plus the mean of the influence values times their multipliers. That mean is exactly normal, with the covariance of
/// Bartlett's lag window, so a replicate takes one normal for each component and not one for each row.
/// </summary>
internal sealed class WildResampler : Resampler
{
    private readonly Deferred<double[][]> _factor;

    public WildResampler(BoundStatistic bound, BlockLayout layout, long seed)
        : base(bound, layout, seed, guard: null) => _factor = new(() => Factor(Covariances()));

    public override double ReplicateSeconds(CostModel costs) => Components * Layout.Scheme.DrawSeconds(Layout, costs);

    public override double[][] Centres(DeletionPlan deletions) => [.. Statistic.Estimate.Select(estimate => new[] { estimate })];

    public override double CoupledSeconds(int collections, CostModel costs) => throw NoBlocks();

    public override int CoupledSliceSize(CostModel costs) => throw NoBlocks();

    public override PackSampler OpenPacks<TLanes>(Scratch scratch, CancellationToken cancellation) => new Sampler(this, scratch);

    public override CoupledSampler OpenCoupled<TLanes>(CoupledWindows windows, Scratch scratch, CancellationToken cancellation) =>
        throw NoBlocks();

    private static NotSupportedException NoBlocks() => new("The wild scheme has no blocks to delete.");

    /// <summary>Cholesky's factor. MathNet's refuses a singular matrix, which a component that no row moves gives.</summary>
    private static double[][] Factor(double[][] covariances)
    {
        const double Rounding = 1e-13;
        double[][] factor = Array.ConvertAll(covariances, row => new double[row.Length]);
        for (int i = 0; i < factor.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double left = covariances[i][j] - Sums.Dot(factor[i].AsSpan(0, j), factor[j]);
                if (j == i)
                {
                    factor[i][i] = left > Rounding * covariances[i][i] ? Math.Sqrt(left) : 0;
                }
                else
                {
                    factor[i][j] = factor[j][j] > 0 ? left / factor[j][j] : 0;
                }
            }
        }

        return factor;
    }

    /// <summary>The lower triangle. Each normal meets the sum of the ℓ influence values that it multiplies.</summary>
    private double[][] Covariances()
    {
        double[][] sums = Array.ConvertAll(Statistic.InfluenceValues, MovingSums);
        double divisor = (double)Layout.BlockLength * Layout.SampleSize * Layout.SampleSize;
        return [.. sums.Select((row, i) => sums.Take(i + 1).Select(other => Sums.Dot(row, other) / divisor).ToArray())];
    }

    /// <summary>Over every stretch of ℓ that meets a chain, with zeros beyond its ends.</summary>
    private double[] MovingSums(double[] values)
    {
        int length = Layout.BlockLength;
        List<double> sums = new(values.Length + (Layout.Chains.Count * (length - 1)));
        foreach (Range chain in Layout.Chains.Ranges)
        {
            ReadOnlySpan<double> own = values.AsSpan(chain);
            double sum = 0;
            for (int last = 0; last < own.Length + length - 1; last++)
            {
                sum += (last < own.Length ? own[last] : 0) - (last >= length ? own[last - length] : 0);
                sums.Add(sum);
            }
        }

        return [.. sums];
    }

    private sealed unsafe class Sampler(WildResampler source, Scratch scratch) : PackSampler(source.Components, scratch)
    {
        private readonly double[] _normals = new double[source.Components];

        public override void Draw(long firstReplicate, int count)
        {
            KernelChecks.Require(count is > 0 and <= Size);
            double[][] factor = source._factor.Value;
            for (int lane = 0; lane < count; lane++)
            {
                var stream = new RandomStream(source.Seed, Purpose.Multipliers, firstReplicate + lane);
                for (int component = 0; component < _normals.Length; component++)
                {
                    _normals[component] = Normal.InvCDF(0, 1, stream.NextUniform());
                    Values[(component * Size) + lane] =
                        source.Statistic.Estimate[component] + Sums.Dot(factor[component], _normals);
                }
            }
        }
    }
}
