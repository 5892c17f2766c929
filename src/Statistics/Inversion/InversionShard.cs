using JabCluster.Statistics.Jobs;
using MathNet.Numerics.RootFinding;

namespace JabCluster.Statistics;

/// <summary>The wave sums of some consecutive blocks.</summary>
internal sealed class WavesShard(FrequencyGrid grid, LinearBlocks blocks, int first, int end) : ILaneWork<Tally>
{
    public Tally Run<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes>
    {
        using var scratch = new Scratch();
        var sums = new WaveSums<TLanes>(grid, blocks.Values, scratch);
        sums.MoveTo(first, end - first);
        return Tally.Of(sums.ToArray());
    }
}

/// <summary>For each collection of a slice: every cdf and quantile, and then the function's remainder.</summary>
internal sealed class InversionShard(
    FrequencyGrid grid,
    LinearBlocks blocks,
    double[] whole,
    double guard,
    Measure[] measures,
    CollectionSlice slice,
    CancellationToken cancellation
) : ILaneWork<Tally>
{
    private const double Accuracy = 1e-14;
    private const int MostIterations = 100;
    private const double FurthestQuantile = 1e4;

    public Tally Run<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes>
    {
        using var scratch = new Scratch();
        var law = new MeanLaw<TLanes>(grid, blocks, whole, guard, scratch);
        var tally = new TallyWriter();

        // Neighbouring windows have nearly the same quantiles.
        double[] latest = new double[measures.Length];
        for (int collection = slice.First; collection < slice.First + slice.Count; collection++)
        {
            cancellation.ThrowIfCancellationRequested();
            law.MoveTo(collection);
            for (int i = 0; i < measures.Length; i++)
            {
                Measure measure = measures[i];
                double unit = blocks.UnitOf(measure);
                if (measure.Kind == MeasureKind.Cdf)
                {
                    tally.Value(law.Cdf(Math.Clamp(measure.Argument / unit, -1e50, 1e50), measure.IsStudentized));
                    continue;
                }

                double root = RootNear(latest[i], point => law.Cdf(point, measure.IsStudentized) - measure.Argument);
                latest[i] = double.IsFinite(root) ? root : 0;
                tally.Value(root * unit);
            }

            tally.Value(law.Remainder);
        }

        return tally.ToTally();
    }

    /// <summary>Of a rising function; NaN if it has none.</summary>
    private static double RootNear(double guess, Func<double, double> function)
    {
        double atGuess = function(guess);
        double direction = atGuess > 0 ? -1 : 1;
        double inner = guess;
        double atInner = atGuess;
        for (double reach = 1.0 / 256; reach < FurthestQuantile; reach *= 4)
        {
            double outer = guess + (direction * reach);
            double atOuter = function(outer);
            if (direction * atOuter >= 0)
            {
                // Brent's method begins by asking for both ends again.
                double Remembered(double point) =>
                    point == inner ? atInner
                    : point == outer ? atOuter
                    : function(point);
                bool isFound = Brent.TryFindRoot(
                    Remembered,
                    Math.Min(inner, outer),
                    Math.Max(inner, outer),
                    Accuracy,
                    MostIterations,
                    out double root
                );
                return isFound ? root : double.NaN;
            }

            inner = outer;
            atInner = atOuter;
        }

        return double.NaN;
    }
}
