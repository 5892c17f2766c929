namespace JabCluster.Statistics;

/// <summary>One column's statistic with its influence values, in the data's units.</summary>
internal sealed record Score(double Value, double[] Influence)
{
    // What rounding alone can leave of the difference between two columns, as a share of their size.
    private const double RoundingShare = 1e-14;

    /// <summary>The largest difference from another column that may be rounding error of this one.</summary>
    public double Rounding { get; } = RoundingShare * (Math.Abs(Value) + Largest(Influence));

    public static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            double size = Math.Abs(value);
            largest = size > largest ? size : largest;
        }

        return largest;
    }
}

/// <summary>How far one column is ahead of another.</summary>
/// <param name="Value">In the data's units. It is positive if the first is better.</param>
/// <param name="Scale">The unit of the influence values; zero if the two differ by the same amount in every row.</param>
/// <param name="Influence">Centred and at most one in size, so that their squares neither overflow nor vanish.</param>
internal sealed record Gain(double Value, double Scale, double[] Influence)
{
    public bool IsFlat => Scale == 0;

    /// <param name="own">The column.</param>
    /// <param name="other">What it is measured against.</param>
    /// <param name="sign">1 if higher is better, and −1 if lower is.</param>
    public static Gain Between(Score own, Score other, int sign)
    {
        double[] influence = new double[own.Influence.Length];
        for (int row = 0; row < influence.Length; row++)
        {
            influence[row] = own.Influence[row] - other.Influence[row];
        }

        Sums.Centre(influence);
        double rounding = own.Rounding + other.Rounding;
        double value = sign * (own.Value - other.Value);
        double scale = Score.Largest(influence);
        if (scale <= rounding)
        {
            return new Gain(Math.Abs(value) <= rounding ? 0 : value, 0, new double[influence.Length]);
        }

        double factor = sign / scale;
        foreach (ref double part in influence.AsSpan())
        {
            part *= factor;
        }

        return new Gain(value, scale, influence);
    }
}
