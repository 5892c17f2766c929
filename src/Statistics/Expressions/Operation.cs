namespace JabCluster.Statistics;

internal enum Operation : byte
{
    Input,
    Constant,
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Sqrt,
    Abs,
    Sign,
    Exp,
    Log,
    Less,
    AtMost,
    Equal,
}

internal static class Operations
{
    /// <summary>
    /// A sum this much smaller than its terms is rounding error, and becomes zero. The variance of a constant resample is then
    /// exactly zero, and a statistic that divides by it is undefined instead of enormous.
    /// </summary>
    public const double RoundingLevel = 1.0 / (1L << 44);

    /// <summary>An operation of one argument ignores <paramref name="right"/>.</summary>
    public static double Apply(this Operation operation, double left, double right) =>
        operation switch
        {
            Operation.Add => left + right,
            Operation.Subtract => left - right,
            Operation.Multiply => left * right,
            Operation.Divide => left / right,
            Operation.Power => Math.Pow(left, right),
            Operation.Sqrt => Math.Sqrt(left),
            Operation.Abs => Math.Abs(left),
            Operation.Exp => Math.Exp(left),
            Operation.Log => Math.Log(left),
            _ when double.IsNaN(left) || double.IsNaN(right) => double.NaN,
            Operation.Sign => Math.Sign(left),
            Operation.Less => left < right ? 1 : 0,
            Operation.AtMost => left <= right ? 1 : 0,
            Operation.Equal => left == right ? 1 : 0,
            _ => throw new ArgumentOutOfRangeException(nameof(operation)),
        };
}
