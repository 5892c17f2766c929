using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace JabCluster.Statistics;

/// <summary>
/// A spacing that nearly all blocks keep, as counts, 0/1 rows and rounded readings do. The characteristic function of their sum
/// then dies out and comes back, far beyond any grid, so it is looked for here.
/// </summary>
internal sealed class Lattice
{
    public const string WhyNotSmooth =
        "the data take few values, as counts and 0/1 rows do, so the bootstrap's law has steps that it would smooth away";

    /// <summary>In standard deviations of a block. Finer lattices count as continuous.</summary>
    private const double FinestStep = 1e-4;

    // Frequencies are in radians. The sum's function has died out at this many over √b; a peak of one block's is about 1 wide.
    private const double FirstFrequency = 6;
    private const double NearFrequency = 6;
    private const double NearGrowth = 1.125;
    private const double FarSpacing = 0.75;

    private const int MostPoints = 1024;
    private const int ScreenPoints = 32;
    private const double ScreenHeight = 0.7;
    private const int MostClimbs = 256;
    private const int ClimbSteps = 8;
    private const double LeastStrength = 1e-3;

    private readonly (double Value, double Share)[] _points;
    private readonly int _draws;
    private readonly Peak _peak;

    private Lattice((double Value, double Share)[] points, int draws, Peak peak) =>
        (_points, _draws, _peak) = (points, draws, peak);

    /// <param name="values">Standardized.</param>
    /// <param name="draws">b.</param>
    /// <returns>The coarsest lattice, or null.</returns>
    public static Lattice? Find(double[] values, int draws)
    {
        double[] sorted = BucketSort.Sorted(values);
        (double Value, double Share)[] points = Thinned(sorted);
        double first = FirstFrequency / Math.Sqrt(draws);
        Peak best = default;
        foreach (double start in Candidates(sorted, first).Take(MostClimbs))
        {
            if (2 * Math.PI / start < best.Step)
            {
                break;
            }

            Peak peak = Climb(points, draws, start, first);
            best = peak.Strength > LeastStrength && peak.Step > best.Step ? peak : best;
        }

        return best.Strength > 0 ? new Lattice(points, draws, best) : null;
    }

    /// <summary>The spacing of the values of T* near a point, or of the standardized root for a point of zero.</summary>
    public double StepOfPivot(double point)
    {
        // Near q, T* moves as the sum of z − q z²/(2√b), and the squares blur the lattice unless they follow z.
        double slant = point / (2 * Math.Sqrt(_draws));
        (double Value, double Share)[] slanted = Array.ConvertAll(_points, at =>
            (at.Value - (slant * at.Value * at.Value), at.Share)
        );
        double remaining = Climb(slanted, _draws, _peak.Frequency, _peak.Frequency / 2).Step;

        // The squares have a lattice of their own, which leaves a finer one in T*.
        double ofSquares = _peak.Step * Math.Min(1, 2 * Math.Abs(slant) * _peak.Step);
        return Math.Max(remaining, ofSquares) / Math.Sqrt(_draws);
    }

    private static (double Value, double Share)[] Thinned(double[] sorted)
    {
        List<(double Value, double Share)> distinct = [];
        for (int first = 0, end; first < sorted.Length && distinct.Count <= MostPoints; first = end)
        {
            end = first + 1;
            while (end < sorted.Length && sorted[end] - sorted[first] < 1e-9)
            {
                end++;
            }

            distinct.Add((sorted[first], (double)(end - first) / sorted.Length));
        }

        return distinct.Count <= MostPoints
            ? [.. distinct]
            : [.. ByRank(sorted, MostPoints).Select(value => (value, 1.0 / MostPoints))];
    }

    private static double[] ByRank(double[] sorted, int count) =>
        [.. Enumerable.Range(0, count).Select(share => sorted[((2L * share) + 1) * sorted.Length / (2 * count)])];

    /// <summary>Where to look, lowest first: at all near frequencies, and at far ones where a few blocks are in phase.</summary>
    private static IEnumerable<double> Candidates(double[] sorted, double first)
    {
        for (double frequency = first; frequency < NearFrequency; frequency *= NearGrowth)
        {
            yield return frequency;
        }

        foreach (double frequency in InPhase(ByRank(sorted, ScreenPoints)))
        {
            yield return frequency;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static List<double> InPhase(double[] screen)
    {
        (Vector256<double>[] real, Vector256<double>[] imaginary) = Waves(screen, NearFrequency);
        (Vector256<double>[] turnReal, Vector256<double>[] turnImaginary) = Waves(screen, FarSpacing);
        double least = ScreenHeight * screen.Length * (ScreenHeight * screen.Length);
        List<double> found = [];
        for (
            double frequency = NearFrequency;
            frequency < 2 * Math.PI / FinestStep && found.Count < MostClimbs;
            frequency += FarSpacing
        )
        {
            Vector256<double> reals = default;
            Vector256<double> imaginaries = default;
            for (int i = 0; i < real.Length; i++)
            {
                Vector256<double> x = real[i];
                Vector256<double> y = imaginary[i];
                reals += x;
                imaginaries += y;
                real[i] = (x * turnReal[i]) - (y * turnImaginary[i]);
                imaginary[i] = (x * turnImaginary[i]) + (y * turnReal[i]);
            }

            double along = reals[0] + reals[1] + (reals[2] + reals[3]);
            double across = imaginaries[0] + imaginaries[1] + (imaginaries[2] + imaginaries[3]);
            if ((along * along) + (across * across) > least)
            {
                found.Add(frequency);
            }
        }

        return found;
    }

    private static (Vector256<double>[] Real, Vector256<double>[] Imaginary) Waves(double[] values, double frequency)
    {
        Complex[][] waves = [.. values.Select(value => Wave(frequency * value)).Chunk(Vector256<double>.Count)];
        return (
            Array.ConvertAll(waves, four => Vector256.Create(Array.ConvertAll(four, wave => wave.Real))),
            Array.ConvertAll(waves, four => Vector256.Create(Array.ConvertAll(four, wave => wave.Imaginary)))
        );
    }

    private static Complex Wave(double radians) => UnitCircle.At(radians / (2 * Math.PI));

    /// <summary>Follows the slope of log |φ| to its top, where the curvature is minus the variance, which is one.</summary>
    private static Peak Climb((double Value, double Share)[] points, int draws, double frequency, double lowest)
    {
        const double LeastSquaredHeight = 0.25;
        double squaredHeight = 0;
        for (int step = 0; step < ClimbSteps; step++)
        {
            Complex function = 0;
            Complex moment = 0;
            foreach ((double value, double share) in points)
            {
                Complex wave = share * Wave(frequency * value);
                function += wave;
                moment += value * wave;
            }

            squaredHeight = (function * Complex.Conjugate(function)).Real;
            frequency -= (moment * Complex.Conjugate(function)).Imaginary / squaredHeight;
            if (squaredHeight < LeastSquaredHeight || frequency < lowest)
            {
                return default;
            }
        }

        return new Peak(frequency, Power(Math.Sqrt(Math.Min(1, squaredHeight)), draws));
    }

    private static double Power(double value, int exponent)
    {
        double power = 1;
        for (; exponent > 0; exponent /= 2, value *= value)
        {
            power *= exponent % 2 == 1 ? value : 1;
        }

        return power;
    }

    /// <param name="Frequency">Where the sum's characteristic function comes back.</param>
    /// <param name="Strength">Its size there.</param>
    private readonly record struct Peak(double Frequency, double Strength)
    {
        /// <summary>The lattice's spacing, less as far as it is blurred.</summary>
        public double Step => Strength > 0 ? Strength * 2 * Math.PI / Frequency : 0;
    }
}
