using System.Numerics;
using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>
/// Cosines and sines from sums and products alone, since the framework's differ between machines. Angles are in turns, so
/// reducing them is exact. Both come from Taylor series of the half angle, and are good to a few units of 1e-16.
/// </summary>
internal static class UnitCircle
{
    // Adding this and taking it away again rounds to a whole number.
    private const double Rounder = 1.5 * (1L << 52);

    private const int Terms = 11;

    private static readonly double[] CosineTerms = Series(firstPower: 0);
    private static readonly double[] SineTerms = Series(firstPower: 1);

    public static Complex At(double turns)
    {
        double half = Math.PI * (turns - (turns + Rounder - Rounder));
        double square = half * half;
        double cosine = 0;
        double sine = 0;
        for (int term = Terms - 1; term >= 0; term--)
        {
            cosine = (cosine * square) + CosineTerms[term];
            sine = (sine * square) + SineTerms[term];
        }

        sine *= half;
        return new Complex(1 - ((sine + sine) * sine), (sine + sine) * cosine);
    }

    [MethodImpl(Lanes.Inline)]
    public static void At<TLanes>(TLanes turns, out TLanes cosines, out TLanes sines)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes rounder = TLanes.Broadcast(Rounder);
        TLanes half = TLanes.Broadcast(Math.PI) * (turns - (turns + rounder - rounder));
        TLanes square = half * half;
        TLanes cosine = default;
        TLanes sine = default;
        for (int term = Terms - 1; term >= 0; term--)
        {
            cosine = (cosine * square) + TLanes.Broadcast(CosineTerms[term]);
            sine = (sine * square) + TLanes.Broadcast(SineTerms[term]);
        }

        sine *= half;
        cosines = TLanes.Broadcast(1) - ((sine + sine) * sine);
        sines = (sine + sine) * cosine;
    }

    private static double[] Series(int firstPower)
    {
        double[] terms = new double[Terms];
        terms[0] = 1;
        for (int term = 1; term < Terms; term++)
        {
            int power = firstPower + (2 * term);
            terms[term] = -terms[term - 1] / (power * (power - 1));
        }

        return terms;
    }
}
