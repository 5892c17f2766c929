using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>
/// The first replicates, kept one by one. They answer a small bootstrap exactly, and tell a large one where to look.
/// </summary>
internal sealed class ReplicateSample
{
    /// <summary>Of a bootstrap too large to keep whole.</summary>
    public const int LeastKept = 4096;

    public const int MostKept = 16_384;

    private readonly Resampler _source;
    private readonly double[] _values;
    private readonly double[]?[] _sorted;

    /// <param name="source">What drew them.</param>
    /// <param name="values">For each replicate and component, the root and then T*.</param>
    public ReplicateSample(Resampler source, double[] values) =>
        (_source, _values, _sorted) = (source, values, new double[2 * source.Components][]);

    public int Count => _values.Length / _sorted.Length;

    /// <summary>How many replicates to keep: all of a small bootstrap, and the start of a larger one.</summary>
    public static int SizeFor(long replicates) =>
        replicates <= MostKept ? (int)replicates : (int)Math.Clamp(replicates / 64, LeastKept, MostKept);

    public static FoldStep Draw(Resampler source, int replicates, Planner planner)
    {
        double secondsEach = source.ReplicateSeconds(planner.Costs);
        long shards = planner.Settle(
            "sample shards",
            ShardSizes.PartsFor(planner.Costs, replicates, secondsEach, replicates * secondsEach)
        );
        long First(long shard) => shard * replicates / shards;
        var round = new Round(
            shards,
            (shard, context) => context.Width.Run(new Work(source, First(shard), First(shard + 1), context.Cancellation)),
            shard => First(shard + 1) - First(shard)
        );
        return new FoldStep("sampling", round, (earlier, later) => Tally.Of([.. earlier.Values, .. later.Values]));
    }

    /// <summary>The least value with at least this share of the values at or below it.</summary>
    public static double Quantile(double[] sorted, double probability) =>
        sorted.Length == 0
            ? double.NaN
            : sorted[Math.Clamp((int)Math.Ceiling((probability * sorted.Length) - 1e-9) - 1, 0, sorted.Length - 1)];

    /// <summary>The defined roots or T*, smallest first.</summary>
    public double[] Sorted(int component, bool isStudentized = false)
    {
        int column = (2 * component) + (isStudentized ? 1 : 0);
        return _sorted[column] ??= BucketSort.Sorted(Defined(column, column));
    }

    /// <summary>The quartile range over the normal's.</summary>
    public double RobustSd(int component, bool isStudentized = false) =>
        (Quantile(Sorted(component, isStudentized), 0.75) - Quantile(Sorted(component, isStudentized), 0.25))
        / (2 * OrderedColumn.NormalQuartile);

    /// <summary>Whether values repeat more than rounding explains. Even rare atoms show as ties among thousands.</summary>
    public bool HasTies(Measure measure)
    {
        const int MostByChance = 2;
        double[] sorted = Sorted(measure.Component, measure.IsStudentized);
        double tie = measure.Tie(_source);
        return Enumerable.Range(1, Math.Max(0, sorted.Length - 1)).Count(at => sorted[at] - sorted[at - 1] <= tie) > MostByChance;
    }

    public Answer Answer(Measure measure)
    {
        if (measure.Kind is not (MeasureKind.Cdf or MeasureKind.Quantile))
        {
            return Moment(measure);
        }

        double[] sorted = Sorted(measure.Component, measure.IsStudentized);
        int count = sorted.Length;
        if (measure.Kind == MeasureKind.Cdf)
        {
            double threshold = measure.Argument + measure.Tie(_source);
            int above = Array.FindIndex(sorted, value => value > threshold);
            double share = (double)(above < 0 ? count : above) / count;
            return new Answer(share, Math.Sqrt(share * (1 - share) / (count - 1)), count);
        }

        // The order statistics two binomial errors to either side span four standard errors.
        double level = measure.Argument,
            reach = 2 * Math.Sqrt(level * (1 - level) / count);
        return new Answer(
            Quantile(sorted, level),
            count < 2 ? double.NaN : (Quantile(sorted, level + reach) - Quantile(sorted, level - reach)) / 4,
            count
        );
    }

    private Answer Moment(Measure measure)
    {
        int column = 2 * measure.Component,
            other = measure.Kind == MeasureKind.Covariance ? 2 * measure.OtherComponent : column;
        double[] terms = Defined(column, other),
            factors = terms;
        int count = terms.Length;
        if (measure.Kind == MeasureKind.Covariance)
        {
            (terms, factors) = (
                Array.ConvertAll(terms, measure.Clip.Clamp),
                Array.ConvertAll(Defined(other, column), measure.OtherClip.Clamp)
            );
            Sums.Centre(factors);
        }

        if (measure.Kind != MeasureKind.Mean)
        {
            Sums.Centre(terms);
            for (int i = 0; i < count; i++)
            {
                terms[i] *= factors[i] * count / (count - 1);
            }
        }

        double mean = Sums.Centre(terms);
        return new Answer(mean, Math.Sqrt(Sums.Dot(terms, terms) / count / (count - 1)), count);
    }

    /// <summary>One column, on the replicates where it and another are both defined.</summary>
    private double[] Defined(int column, int other)
    {
        double[] values = new double[Count];
        int count = 0;
        for (int at = 0; at < _values.Length; at += _sorted.Length)
        {
            values[count] = _values[at + column];
            count += double.IsFinite(_values[at + column]) && double.IsFinite(_values[at + other]) ? 1 : 0;
        }

        return count == values.Length ? values : values[..count];
    }

    private sealed class Work(Resampler source, long from, long to, CancellationToken cancellation) : ILaneWork<Tally>
    {
        public unsafe Tally Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            using var scratch = new Scratch();
            PackSampler sampler = source.OpenPacks<TLanes>(scratch, cancellation);
            double[] values = new double[(to - from) * 2 * source.Components],
                centres = source.Centre,
                guards = source.Guards;
            int next = 0;
            for (long first = from; first < to; first += PackSampler.Size)
            {
                int count = (int)Math.Min(PackSampler.Size, to - first);
                sampler.Draw(first, count);
                for (int lane = 0; lane < count; lane++)
                {
                    for (int component = 0, at = lane; component < centres.Length; component++, at += PackSampler.Size)
                    {
                        double root = sampler.Values[at] - centres[component],
                            variance = sampler.Variances[at];
                        values[next++] = root;
                        values[next++] = source.IsStudentized
                            ? root / (Math.Sqrt(variance > 0 ? variance : 0) + guards[component])
                            : 0;
                    }
                }
            }

            return Tally.Of(values);
        }
    }
}
