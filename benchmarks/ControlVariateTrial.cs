using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace JabCluster.Benchmarks;

/// <summary>
/// How much of the noise in a window's coupled effect an unbiased control variate would remove, in plain scalar code. The control
/// is the change in the linear term, whose mean is zero, with its best coefficient; the gain is 1/(1 − ρ²) before any extra cost.
/// </summary>
internal static class ControlVariateTrial
{
    private const int Length = 8;
    private const int Delete = 18;
    private const int Replicates = 100_000;

    public static void Run()
    {
        var layout = new BlockLayout(Scheme.Moving, 800, Length, 800);
        double[] blocks = layout.Blocks.Means(Repository.Column("ar1-800.csv", "x"));
        var random = new Random(1);
        foreach (double point in new[] { 0, Normal.InvCDF(0, 1, 0.975) })
        {
            double gain = Enumerable
                .Range(0, 10)
                .Average(window => Gain(blocks, layout.BlocksPerResample, window * 80, point, random));
            Console.WriteLine($"cdf at {point:F2}: the control divides the noise by {gain:F3}");
        }
    }

    private static double Gain(double[] blocks, int draws, int start, double point, Random random)
    {
        double[] kept = [.. blocks[..start], .. blocks[(start + Delete)..]],
            effects = new double[Replicates],
            controls = new double[Replicates];
        double centre = blocks.Mean(),
            keptCentre = kept.Mean();
        double[] whole = new double[draws],
            coupled = new double[draws];
        for (int replicate = 0; replicate < Replicates; replicate++)
        {
            for (int draw = 0; draw < draws; draw++)
            {
                int block = random.Next(blocks.Length);
                whole[draw] = blocks[block] - centre;
                coupled[draw] =
                    (block >= start && block < start + Delete ? kept[random.Next(kept.Length)] : blocks[block]) - keptCentre;
            }

            effects[replicate] = AtMost(coupled) - AtMost(whole);
            controls[replicate] = coupled.Mean() - whole.Mean();
        }

        return 1 / (1 - Math.Pow(Correlation.Pearson(effects, controls), 2));

        double AtMost(double[] resample) =>
            Math.Sqrt(draws) * resample.Mean() <= point * resample.PopulationStandardDeviation() ? 1 : 0;
    }
}
