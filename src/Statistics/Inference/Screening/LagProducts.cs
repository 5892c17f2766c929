using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace JabCluster.Statistics;

/// <summary>Σ x(t) x(t + k) at every lag k, in n log n steps that give the same bits on every machine.</summary>
internal static class LagProducts
{
    // Below this, one sum for each lag is quicker.
    private const int LeastTransformed = 1024;

    // The cosines and sines of half a turn in 1, 2, 4… steps.
    private static readonly Deferred<(double[] Cosines, double[] Sines)>[] HalfTurns =
    [
        .. Enumerable.Range(0, 30).Select(power => new Deferred<(double[], double[])>(() => HalfTurn(1 << power))),
    ];

    /// <summary>Adds the series' products to those at lags 0, 1, 2…</summary>
    public static void AddTo(Span<double> products, ReadOnlySpan<double> series)
    {
        int lags = Math.Min(products.Length, series.Length);
        if (series.Length < LeastTransformed)
        {
            for (int lag = 0; lag < lags; lag++)
            {
                products[lag] += Sums.Dot(series[lag..], series);
            }

            return;
        }

        // They are the transform of the power spectrum. The padding keeps the end from wrapping round to the start.
        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(series.Length + lags));
        double[] real = new double[size];
        double[] imaginary = new double[size];
        series.CopyTo(real);
        for (int half = size / 2; half >= 1; half /= 2)
        {
            Turn(real, imaginary, half, direction: -1, isBefore: false);
        }

        // The frequencies are now in bit-reversed order, which the way back undoes.
        for (int i = 0; i < size; i++)
        {
            (real[i], imaginary[i]) = ((real[i] * real[i]) + (imaginary[i] * imaginary[i]), 0);
        }

        for (int half = 1; half < size; half *= 2)
        {
            Turn(real, imaginary, half, direction: 1, isBefore: true);
        }

        for (int lag = 0; lag < lags; lag++)
        {
            products[lag] += real[lag] / size;
        }
    }

    /// <summary>One stage of Cooley and Tukey's butterflies, whose second halves are rotated before or after.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Turn(double[] real, double[] imaginary, int half, double direction, bool isBefore)
    {
        (double[] cosines, double[] sines) = HalfTurns[BitOperations.Log2((uint)half)].Value;
        for (int start = 0; start < real.Length; start += 2 * half)
        {
            if (half >= Vector256<double>.Count)
            {
                TurnFours(real.AsSpan(start, 2 * half), imaginary.AsSpan(start, 2 * half), direction, isBefore);
                continue;
            }

            for (int step = 0, low = start, high = start + half; step < half; step++, low++, high++)
            {
                var turn = new Complex(cosines[step], direction * sines[step]);
                var first = new Complex(real[low], imaginary[low]);
                var second = new Complex(real[high], imaginary[high]);
                second = isBefore ? second * turn : second;
                (first, second) = (first + second, first - second);
                second = isBefore ? second : second * turn;
                (real[low], imaginary[low], real[high], imaginary[high]) = (
                    first.Real,
                    first.Imaginary,
                    second.Real,
                    second.Imaginary
                );
            }
        }
    }

    /// <summary>One group of those butterflies, four at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void TurnFours(Span<double> realParts, Span<double> imaginaryParts, double direction, bool isBefore)
    {
        static Span<Vector256<double>> Fours(Span<double> values) => MemoryMarshal.Cast<double, Vector256<double>>(values);

        (double[] cosineParts, double[] sineParts) = HalfTurns[BitOperations.Log2((uint)realParts.Length / 2)].Value;
        Span<Vector256<double>> cosines = Fours(cosineParts);
        Span<Vector256<double>> sines = Fours(sineParts);
        Span<Vector256<double>> real = Fours(realParts);
        Span<Vector256<double>> imaginary = Fours(imaginaryParts);
        for (int low = 0, high = cosines.Length; low < cosines.Length; low++, high++)
        {
            (Vector256<double> cosine, Vector256<double> sine) = (cosines[low], direction * sines[low]);
            (Vector256<double> x, Vector256<double> y) = (real[high], imaginary[high]);
            if (isBefore)
            {
                (x, y) = ((x * cosine) - (y * sine), (y * cosine) + (x * sine));
            }

            (real[low], x) = (real[low] + x, real[low] - x);
            (imaginary[low], y) = (imaginary[low] + y, imaginary[low] - y);
            if (!isBefore)
            {
                (x, y) = ((x * cosine) - (y * sine), (y * cosine) + (x * sine));
            }

            (real[high], imaginary[high]) = (x, y);
        }
    }

    private static (double[], double[]) HalfTurn(int steps)
    {
        Complex[] points = [.. Enumerable.Range(0, steps).Select(step => UnitCircle.At(step / (2.0 * steps)))];
        return (Array.ConvertAll(points, point => point.Real), Array.ConvertAll(points, point => point.Imaginary));
    }
}
