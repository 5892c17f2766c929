namespace JabCluster.Statistics;

/// <summary>
/// A series as Offset + Scale · Values, with the values centred and of size about one. The scale is a power of two, so it costs
/// no digits.
/// </summary>
internal sealed record Standardized(double[] Values, double Offset, double Scale)
{
    public static Standardized Of(DataColumn column) => InPlace(column.Values.ToArray());

    public static Standardized InPlace(double[] values)
    {
        // Scaling before any sum keeps values near the ends of the double range finite.
        double magnitude = Shrink(values),
            first = values[0];
        foreach (ref double value in values.AsSpan())
        {
            value -= first;
        }

        // The largest value is now from 1 to 2, so these differ in their last two bits at most.
        const double LastBits = 1.0 / (1L << 50);
        if (Array.TrueForAll(values, value => Math.Abs(value) <= LastBits))
        {
            Array.Clear(values);
        }

        double offset = (first + Sums.Centre(values)) * magnitude;
        bool isConstant = !values.AsSpan().ContainsAnyExcept(0);
        return new Standardized(values, offset, isConstant ? magnitude : magnitude * Shrink(values));
    }

    /// <summary>Whether the series was constant, or would be but for rounding.</summary>
    public bool IsConstant => !Values.AsSpan().ContainsAnyExcept(0);

    /// <summary>The largest power of two that is at most a size; 1 for zero.</summary>
    public static double PowerOfTwo(double size) => size > 0 ? Math.ScaleB(1, Math.ILogB(size)) : 1;

    private static double Shrink(Span<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = double.MaxNative(Math.Abs(value), largest);
        }

        double scale = PowerOfTwo(largest);
        foreach (ref double value in values)
        {
            value /= scale;
        }

        return scale;
    }
}
