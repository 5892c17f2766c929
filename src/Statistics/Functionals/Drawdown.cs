namespace JabCluster.Statistics;

/// <summary>The largest fall from a peak, as a fraction, of the running sum of log returns. The start counts as a peak.</summary>
internal sealed class Drawdown(DataColumn returns) : Functional(returns.Values.Length, 0, [new Component("drawdown", 0, 1)])
{
    public DataColumn Returns => returns;

    public override Reads Reads => Reads.OrderedRows;

    public override InfluenceKind InfluenceKind => InfluenceKind.None;

    /// <summary>The share of its value that a fall of the logarithm takes.</summary>
    public static double FractionOf(double fall) => 1 - Math.Exp(-fall);

    /// <summary>Only a run can describe a distribution over paths.</summary>
    public static void RequireRun(AnalysisRequest request, Functional statistic)
    {
        if (statistic is Drawdown && request is not RunRequest)
        {
            throw new JabInputException(
                InputFault.NotDefined,
                Mention.Statistic,
                "A drawdown grows with the horizon and estimates no parameter, so it has no standard error or best block length. "
                    + "A run gives its distribution over paths."
            );
        }
    }

    public override void Evaluate(ReadOnlySpan<double> weights, Span<double> values) =>
        throw new NotSupportedException("A drawdown reads rows in order, not weights.");

    public override void Influence(ReadOnlySpan<double> weights, double[][] influence) =>
        throw new NotSupportedException("A drawdown has no influence values.");

    /// <summary>A fraction carries the rounding of numbers near one, and paths that differ by no more are tied.</summary>
    public override double TypicalInfluence(int component) => 1e-3;

    protected override double[] ValuesOnData() =>
        [FractionOf(Chains.Ranges.Max(chain => LargestFall(returns.Values.Span[chain])))];

    private static double LargestFall(ReadOnlySpan<double> rows)
    {
        double belowPeak = 0;
        double largest = 0;
        foreach (double row in rows)
        {
            belowPeak = double.MaxNative(belowPeak - row, 0);
            largest = double.MaxNative(largest, belowPeak);
        }

        return largest;
    }
}
