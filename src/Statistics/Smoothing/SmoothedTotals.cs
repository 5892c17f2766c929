using JabCluster.Statistics.Jobs;
using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

/// <summary>
/// Each group's merged tallies on each slice. A figure on a collection is the exact one of a linear part or tangent, plus the
/// mean difference that the replicates show.
/// </summary>
internal sealed class SmoothedTotals
{
    // A quantile is one Newton step from its probe's point. Past this many spreads that step is not to be trusted.
    private const double LongestStep = 0.75;

    private readonly SmoothedPlan _plan;
    private readonly Tally?[] _tallies;
    private readonly int _groups;
    private readonly (double Step, double Slope)[][]?[] _tangentReadings;

    public SmoothedTotals(SmoothedPlan plan, int groups, Probe[] probes)
    {
        _plan = plan;
        _groups = groups;
        _tallies = new Tally[plan.Slices.Length * groups];
        _tangentReadings = new (double, double)[probes.Length][][];
        Probes = probes;
    }

    public Probe[] Probes { get; }

    /// <summary>Whether every group has some replicates on every slice.</summary>
    public bool IsCovered => _tallies[^1] is not null;

    /// <summary>Whether the statistic had a value on every replicate and collection.</summary>
    public bool AreAllDefined =>
        _tallies.All(tally =>
        {
            int moments = tally!.Values.Length / _plan.FirstFieldOfProbe(Probes.Length) * _plan.FirstFieldOfProbe(0);
            return double.IsFinite(Sums.Total(tally.Values.AsSpan(0, moments)));
        });

    public void Merge(int slice, int group, Tally tally) =>
        _tallies[(slice * _groups) + group] = _tallies[(slice * _groups) + group]?.Add(tally) ?? tally;

    public void Write(BinaryWriter writer) => Tally.WriteAll(writer, _tallies);

    public void Read(BinaryReader reader) => Tally.ReadAll(reader, _tallies);

    /// <summary>Of a bias or a variance, which need no smoothing.</summary>
    public JabVariance OfMoment(Measure moment)
    {
        LinearBlocks linear = _plan.Linear[moment.Component];
        return Jab(2 * moment.Component, (collection, bias, excess) =>
            moment.Kind == MeasureKind.Mean
                ? bias
                : (linear.RootSd * linear.RootSd * linear.Variance(collection)) + excess - (bias * bias)
        );
    }

    /// <summary>NaN if a window moves the answer out of the probe's reach.</summary>
    /// <param name="number">The probe.</param>
    /// <param name="width">Which of its reaches.</param>
    public JabVariance OfProbe(int number, int width)
    {
        Probe probe = Probes[number];
        double reach = probe.Reaches[width];
        (double Step, double Slope)[] tangent = (_tangentReadings[number] ??= LaneWidths.Widest.Run(new TangentReadings(probe)))[
            width
        ];
        double wanted = probe.Measure.Kind == MeasureKind.Quantile ? Normal.InvCDF(0, 1, probe.Measure.Argument) : double.NaN;
        return Jab(_plan.FirstFieldOfProbe(number) + (2 * width), (collection, stepExcess, slopeExcess) =>
        {
            double level = tangent[collection].Step + stepExcess;
            if (probe.Measure.Kind == MeasureKind.Cdf)
            {
                return level;
            }

            double step = StepToQuantile(level, (tangent[collection].Slope + slopeExcess) / reach, wanted);
            return Math.Abs(step) <= LongestStep * probe.Spread ? step : double.NaN;
        });
    }

    /// <summary>Newton's step on the probit scale, where a cdf is nearly straight.</summary>
    private static double StepToQuantile(double level, double density, double wanted)
    {
        if (level is not (> 0 and < 1) || !(density > 0))
        {
            return double.NaN;
        }

        double z = Normal.InvCDF(0, 1, level);
        return (wanted - z) * Normal.PDF(0, 1, z) / density;
    }

    /// <param name="field">The first of two fields.</param>
    /// <param name="valueOf">From a collection and the means of those fields to the answer.</param>
    private JabVariance Jab(int field, Func<int, double, double, double> valueOf)
    {
        List<GroupedValue> collections = [];
        for (int slice = 0; slice < _plan.Slices.Length; slice++)
        {
            (int firstCollection, int width) = _plan.Slices[slice];
            Tally[] groups = _tallies[(slice * _groups)..((slice + 1) * _groups)]!;
            long replicates = groups.Sum(group => group.Counts[0]);
            for (int offset = 0; offset < width; offset++)
            {
                int collection = firstCollection + offset;
                int at = (field * width) + offset;
                double first = 0;
                double second = 0;
                foreach (Tally group in groups)
                {
                    first += group.Values[at];
                    second += group.Values[at + width];
                }

                double[] withoutGroup = Array.ConvertAll(groups, group =>
                {
                    double others = replicates - group.Counts[0];
                    return valueOf(collection, (first - group.Values[at]) / others, (second - group.Values[at + width]) / others);
                });
                collections.Add(new GroupedValue(valueOf(collection, first / replicates, second / replicates), withoutGroup));
            }
        }

        return JabVariance.FromGroups(collections, _plan.Source.Layout.BlockCount, _plan.Deletions.DeletedBlocks);
    }
}
