namespace JabCluster.Statistics;

/// <summary>A statistic of one column that is evaluated from weights on the values, sorted once.</summary>
internal abstract class OrderFunctional(OrderedColumn column, string name, bool isLocation = true)
    : Functional(
        column.Values.Length,
        0,
        [new Component(name, isLocation ? column.Offset : 0, column.Scale, isLocation ? Link.Identity : Link.Log)]
    )
{
    /// <summary>The scaled values, smallest first.</summary>
    protected double[] Sorted { get; } = column.Values;

    /// <summary>The row of each sorted value.</summary>
    protected int[] Rows { get; } = column.Rows;

    /// <summary>The inverse of the weighted distribution function, averaged where that is flat.</summary>
    protected double Quantile(ReadOnlySpan<double> weights, double probability)
    {
        double total = Sums.Total(weights),
            wanted = probability * total,
            slack = 1e-12 * total,
            below = 0,
            lower = double.NaN;
        for (int rank = 0; rank < Sorted.Length; rank++)
        {
            double weight = weights[Rows[rank]];
            below += weight;
            if (below >= wanted - slack && weight > 0)
            {
                lower = double.IsNaN(lower) ? Sorted[rank] : lower;
                if (below > wanted + slack)
                {
                    return (lower + Sorted[rank]) / 2;
                }
            }
        }

        return lower;
    }

    /// <summary>Sets each row's influence to a multiple of its clamped value, less the weighted mean.</summary>
    protected void SetInfluence(ReadOnlySpan<double> weights, double[] influence, double lower, double upper, double factor)
    {
        for (int rank = 0; rank < Sorted.Length; rank++)
        {
            influence[Rows[rank]] = factor * Math.Clamp(Sorted[rank], lower, upper);
        }

        CentreInfluence(weights, influence);
    }
}

/// <summary>
/// A column sorted, as Offset + Scale · Values. The offset and scale are robust, since these statistics are chosen for wild data.
/// </summary>
/// <param name="Values">Smallest first.</param>
/// <param name="Rows">Where each came from.</param>
/// <param name="Offset">The middle value.</param>
/// <param name="Scale">A power of two near <paramref name="RobustSd"/>.</param>
/// <param name="RobustSd">
/// The median absolute deviation, consistent for a normal sd; the mean absolute deviation where that is zero.
/// </param>
internal sealed record OrderedColumn(double[] Values, int[] Rows, double Offset, double Scale, double RobustSd)
{
    public const double NormalQuartile = 0.6744897501960817;

    public static OrderedColumn Of(DataColumn column)
    {
        double[] values = column.Values.ToArray();
        int[] rows = RowsInOrder([.. values]);
        Array.Sort(values);
        double offset = values[values.Length / 2],
            median = Median(values);
        double[] distances = Array.ConvertAll(values, value => Math.Abs(value - median));
        Array.Sort(distances);
        double sd = Median(distances) > 0 ? Median(distances) / NormalQuartile : Sums.Mean(distances),
            scale = Standardized.PowerOfTwo(sd);
        return new OrderedColumn(Array.ConvertAll(values, value => (value - offset) / scale), rows, offset, scale, sd);
    }

    /// <summary>Tied rows keep their order, so that they are summed alike on every runtime. It sorts the values.</summary>
    private static int[] RowsInOrder(double[] values)
    {
        int[] rows = [.. Enumerable.Range(0, values.Length)];
        Array.Sort(values, rows);
        for (int first = 0, end = 1; end <= values.Length; end++)
        {
            if (end == values.Length || !values[end].Equals(values[first]))
            {
                rows.AsSpan(first..end).Sort();
                first = end;
            }
        }

        return rows;
    }

    private static double Median(double[] sorted) => (sorted[(sorted.Length - 1) / 2] / 2) + (sorted[sorted.Length / 2] / 2);
}
