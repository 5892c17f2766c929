namespace JabCluster.Statistics.Campaigns;

/// <summary>
/// A figure with its slopes in the means that <see cref="Moments"/> keeps. Slot 0 holds an error that is independent of those
/// runs.
/// </summary>
internal sealed class Linearized
{
    private readonly double[] _slopes = new double[Moments.Terms];

    private Linearized(double value) => Value = value;

    public double Value { get; }

    public double OutsideError => _slopes[0];

    public static Linearized Term(int term, double mean)
    {
        var figure = new Linearized(mean);
        figure._slopes[term] = 1;
        return figure;
    }

    /// <summary>A figure from elsewhere. One calculation can hold only one.</summary>
    public static Linearized Outside(double value, double error)
    {
        var figure = new Linearized(value);
        figure._slopes[0] = error;
        return figure;
    }

    public static implicit operator Linearized(double constant) => new(constant);

    public static Linearized operator +(Linearized left, Linearized right) => Chain(left.Value + right.Value, left, 1, right, 1);

    public static Linearized operator -(Linearized left, Linearized right) => Chain(left.Value - right.Value, left, 1, right, -1);

    public static Linearized operator *(Linearized left, Linearized right) =>
        Chain(left.Value * right.Value, left, right.Value, right, left.Value);

    public static Linearized operator /(Linearized left, Linearized right) =>
        Chain(left.Value / right.Value, left, 1 / right.Value, right, -left.Value / right.Value / right.Value);

    /// <summary>The root of a variance, which rounding may have left just below zero.</summary>
    public Linearized Sqrt() => Value <= 0 ? 0 : Chain(Math.Sqrt(Value), this, 0.5 / Math.Sqrt(Value), this, 0);

    public double Slope(int term) => _slopes[term];

    private static Linearized Chain(double value, Linearized left, double leftSlope, Linearized right, double rightSlope)
    {
        var figure = new Linearized(value);
        for (int i = 0; i < Moments.Terms; i++)
        {
            figure._slopes[i] = (leftSlope * left._slopes[i]) + (rightSlope * right._slopes[i]);
        }

        return figure;
    }
}
