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

        double offset = (first + Sums.Centre(values)) * magnitude;
        bool isConstant = !values.AsSpan().ContainsAnyExcept(0);
        return new Standardized(values, offset, isConstant ? magnitude : magnitude * Shrink(values));
    }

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
