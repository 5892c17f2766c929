namespace JabCluster.Statistics;

/// <summary>The standard error of the difference between every two rivals.</summary>
internal sealed class Pairs
{
    private readonly int _sign;
    private readonly double[] _values;
    private readonly double[] _rounding;

    // By the later rival, then the earlier.
    private readonly double[][] _errors;

    /// <param name="scores">Every rival's.</param>
    /// <param name="sign">1 if higher is better, and −1 if lower is.</param>
    /// <param name="coordinatesOf">A linear map of influence values, such that distances are standard errors.</param>
    public Pairs(IReadOnlyList<Score> scores, int sign, Func<double[], double[]> coordinatesOf)
    {
        _sign = sign;
        _values = [.. scores.Select(score => score.Value)];
        _rounding = [.. scores.Select(score => score.Rounding)];
        Unit = Math.Max(scores.Max(score => Score.Largest(score.Influence)), double.Epsilon);
        double[][] points = [.. scores.Select(score => coordinatesOf(InUnits(score.Influence)))];
        _errors = new double[points.Length][];
        for (int later = 0; later < points.Length; later++)
        {
            _errors[later] = new double[later];
            for (int earlier = 0; earlier < later; earlier++)
            {
                double error = Unit * Math.Sqrt(Sums.SquaredDistance(points[later], points[earlier]));
                _errors[later][earlier] = error * Math.Sqrt(scores[0].Influence.Length) > Rounding(later, earlier) ? error : 0;
            }
        }
    }

    /// <summary>The size of the largest influence value. Sums in this unit cannot overflow.</summary>
    public double Unit { get; }

    public double[] InUnits(double[] influence) => Array.ConvertAll(influence, part => part / Unit);

    /// <summary>It is zero if the two differ by the same amount in every row.</summary>
    public double Error(int first, int second) => first == second ? 0 : _errors[Math.Max(first, second)][Math.Min(first, second)];

    public Elimination Eliminate() => Elimination.Of(_values.Length, Deficit);

    private double Rounding(int first, int second) => _rounding[first] + _rounding[second];

    private double Deficit(int own, int other)
    {
        double behind = _sign * (_values[other] - _values[own]);
        return behind > Rounding(own, other) ? behind / Error(own, other) : 0;
    }
}
