namespace JabCluster.Statistics;

/// <summary>A node of an <see cref="ExpressionGraph"/>, with operators so that a statistic reads as its formula.</summary>
internal sealed record Term(ExpressionGraph Graph, int Id)
{
    private const int LargestExpandedPower = 64;

    public double? Constant => Graph.Nodes[Id] is { Operation: Operation.Constant } node ? node.Value : null;

    public static Term operator +(Term left, Term right) => left.Graph.Apply(Operation.Add, left, right);

    public static Term operator -(Term left, Term right) => left.Graph.Apply(Operation.Subtract, left, right);

    public static Term operator *(Term left, Term right) => left.Graph.Apply(Operation.Multiply, left, right);

    public static Term operator /(Term left, Term right) => left.Graph.Apply(Operation.Divide, left, right);

    public static Term operator +(Term left, double right) => left + left.Graph.Constant(right);

    public static Term operator -(Term left, double right) => left - left.Graph.Constant(right);

    public static Term operator *(Term left, double right) => left * left.Graph.Constant(right);

    public static Term operator -(Term value) => value * -1;

    public static Term Sum(IEnumerable<Term> terms) => terms.Aggregate((sum, term) => sum + term);

    public Term Apply(Operation operation) => Graph.Apply(operation, this, this);

    public Term Sqrt() => Apply(Operation.Sqrt);

    /// <summary>Small whole powers become products, which run on the vector unit.</summary>
    public Term Power(Term exponent) =>
        exponent.Constant switch
        {
            0.5 => Sqrt(),
            double whole when double.IsInteger(whole) && Math.Abs(whole) <= LargestExpandedPower => Power((int)whole),
            _ => Graph.Apply(Operation.Power, this, exponent),
        };

    public Term Power(int exponent) =>
        exponent switch
        {
            < 0 => Graph.Constant(1) / Power(-exponent),
            0 => Graph.Constant(1),
            1 => this,
            _ => Power(exponent / 2) * Power(exponent - (exponent / 2)),
        };
}
