using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace JabCluster.Statistics;

/// <summary>Sums over a series in one fixed order; the framework's vary with the machine's vector width.</summary>
internal static class Sums
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ReadOnlySpan<Vector256<double>> a = MemoryMarshal.Cast<double, Vector256<double>>(left);
        ReadOnlySpan<Vector256<double>> b = MemoryMarshal.Cast<double, Vector256<double>>(right[..left.Length]);
        Vector256<double> even = default,
            odd = default;
        int i = 0;
        for (; i + 1 < a.Length; i += 2)
        {
            even += a[i] * b[i];
            odd += a[i + 1] * b[i + 1];
        }

        even += odd;
        double sum = even[0] + even[1] + (even[2] + even[3]);
        for (i *= 4; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    public static double SquaredDistance(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ReadOnlySpan<Vector256<double>> a = MemoryMarshal.Cast<double, Vector256<double>>(left);
        ReadOnlySpan<Vector256<double>> b = MemoryMarshal.Cast<double, Vector256<double>>(right[..left.Length]);
        Vector256<double> even = default,
            odd = default;
        int i = 0;
        for (; i + 1 < a.Length; i += 2)
        {
            Vector256<double> first = a[i] - b[i];
            Vector256<double> second = a[i + 1] - b[i + 1];
            even += first * first;
            odd += second * second;
        }

        even += odd;
        double sum = even[0] + even[1] + (even[2] + even[3]);
        for (i *= 4; i < left.Length; i++)
        {
            sum += (left[i] - right[i]) * (left[i] - right[i]);
        }

        return sum;
    }

    public static double Total(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }

    public static double Mean(ReadOnlySpan<double> values) => Total(values) / values.Length;

    /// <summary>Subtracts the mean, and returns it.</summary>
    public static double Centre(Span<double> values)
    {
        double mean = Mean(values);
        foreach (ref double value in values)
        {
            value -= mean;
        }

        return mean;
    }
}
