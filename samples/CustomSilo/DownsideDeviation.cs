namespace JabCluster.CustomSilo;

/// <summary>The root mean square of the losses, with gains counted as zero.</summary>
internal sealed class DownsideDeviation : CustomStatistic
{
    public override void Evaluate(IReadOnlyList<DataColumn> columns, ReadOnlySpan<double> weights, Span<double> values)
    {
        ReadOnlySpan<double> returns = columns[0].Values.Span;
        double squares = 0,
            total = 0;
        for (int row = 0; row < weights.Length; row++)
        {
            double loss = Math.Min(returns[row], 0);
            squares += weights[row] * loss * loss;
            total += weights[row];
        }

        values[0] = Math.Sqrt(squares / total);
    }
}
