namespace JabCluster.Statistics;

/// <summary>The mean of the lowest share of the rows. The row on the edge counts in part.</summary>
internal sealed class Shortfall(OrderedColumn column, string name, double share) : OrderFunctional(column, name)
{
    public double Share => share;

    public override double EvaluationSeconds(CostModel costs) => costs.SortedRow * SampleSize;

    public override void Evaluate(ReadOnlySpan<double> weights, Span<double> values)
    {
        double wanted = share * Sums.Total(weights);
        double left = wanted;
        double sum = 0;
        for (int rank = 0; rank < Sorted.Length && left > 0; rank++)
        {
            double taken = Math.Min(weights[Rows[rank]], left);
            sum += taken * Sorted[rank];
            left -= taken;
        }

        values[0] = sum / wanted;
    }

    /// <summary>q − (q − x)₊/P less the estimate, which is min(x, q)/P less its mean.</summary>
    public override void Influence(ReadOnlySpan<double> weights, double[][] influence) =>
        SetInfluence(weights, influence[0], double.NegativeInfinity, Quantile(weights, share), 1 / share);
}
