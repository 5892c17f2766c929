namespace JabCluster.Statistics;

/// <summary>
/// One number of a statistic. The engine works with (θ − Offset) / Scale, so the data's level and units cost no digits.
/// </summary>
internal sealed record Component(string Name, double Offset, double Scale, Link Link = Link.Identity)
{
    public double ToData(double scaled) => Offset + (Scale * scaled);
}

/// <summary>
/// The scale on which an estimate is nearest to normal, and on which no interval can leave the statistic's range.
/// </summary>
internal enum Link
{
    Identity,

    /// <summary>For a positive statistic.</summary>
    Log,

    /// <summary>For a correlation (Fisher 1921).</summary>
    Atanh,
}

internal enum InfluenceKind
{
    /// <summary>Cheap and stable enough to studentize every replicate.</summary>
    Formula,

    /// <summary>A numerical derivative, affordable once or twice.</summary>
    Numerical,

    /// <summary>Known only up to an unstable factor: good for choosing a block length and no more.</summary>
    Shape,

    /// <summary>The statistic is no function of weights, so it has none.</summary>
    None,
}

/// <summary>What a statistic can be computed from.</summary>
internal enum Reads
{
    /// <summary>The sums of a few features over blocks, and so weights too.</summary>
    BlockSums,

    /// <summary>A weight on each tuple.</summary>
    Weights,

    /// <summary>The rows themselves, in order.</summary>
    OrderedRows,

    /// <summary>Residuals in order, where a scheme draws rows; else a weight on each tuple.</summary>
    Residuals,
}

/// <summary>
/// A statistic bound to its data, as a function of weights on the tuples of consecutive rows (Künsch 2.1). Safe on any thread.
/// </summary>
internal abstract class Functional(int sampleSize, int lag, IReadOnlyList<Component> components)
{
    private double[]? _estimate;
    private double[][]? _influenceValues;
    private Functional? _unstretched;

    /// <summary>n, the number of tuples.</summary>
    public int SampleSize { get; private set; } = sampleSize;

    /// <summary>A tuple spans this many rows and one.</summary>
    public int Lag => lag;

    /// <summary>Where the chains lie among the tuples. The <see cref="BoundStatistic"/> sets it.</summary>
    public ChainSet Chains { get; set; } = ChainSet.One(sampleSize);

    public IReadOnlyList<Component> Components { get; private set; } = components;

    public virtual Reads Reads => Reads.Weights;

    public virtual InfluenceKind InfluenceKind => InfluenceKind.Formula;

    /// <summary>θ̂, scaled.</summary>
    public double[] Estimate => _estimate ??= ValuesOnData();

    /// <summary>Each component's influence values on the data; they sum to zero.</summary>
    public double[][] InfluenceValues => _influenceValues ??= InfluenceAt(EqualWeights());

    /// <summary>The statistic on the rows that it really has; see <see cref="StretchedTo"/>.</summary>
    public Functional Unstretched => _unstretched ?? this;

    /// <summary>The statistic as a function of means, if it is one.</summary>
    public virtual SmoothFunctional? Smooth => null;

    /// <summary>Null unless it is a user's own.</summary>
    public virtual CustomTiming? Timing => null;

    public bool IsStretched => _unstretched is not null;

    /// <summary>The same statistic as if it had this many tuples. It can be asked its form and its costs, and no value.</summary>
    public Functional StretchedTo(int tuples)
    {
        var stretched = (Functional)MemberwiseClone();
        stretched.SampleSize = tuples;
        stretched.Chains = ChainSet.One(tuples);
        stretched._unstretched = Unstretched;
        return stretched;
    }

    /// <summary>The same statistic in other units. Its scaled values stay as they are.</summary>
    public Functional Times(double factor)
    {
        var converted = (Functional)MemberwiseClone();
        converted.Components =
        [
            .. Components.Select(part => part with { Offset = factor * part.Offset, Scale = factor * part.Scale }),
        ];
        return converted;
    }

    /// <exception cref="JabInputException">Its influence values cannot be found on so many tuples.</exception>
    public virtual void RequireInfluence() { }

    /// <summary>A model of the time to compute it once.</summary>
    public virtual double EvaluationSeconds(CostModel costs) => costs.WeightedRow * SampleSize;

    /// <summary>The scaled components, NaN where undefined. The weights are not negative and need not sum to one.</summary>
    public abstract void Evaluate(ReadOnlySpan<double> weights, Span<double> values);

    /// <summary>Each component's influence value at each tuple, with weighted mean zero.</summary>
    public abstract void Influence(ReadOnlySpan<double> weights, double[][] influence);

    /// <summary>The size of one tuple's effect on a scaled component, against which rounding error is judged.</summary>
    public virtual double TypicalInfluence(int component) => 1;

    /// <summary>Whether no tuple moves a component, but for rounding.</summary>
    public virtual bool IsFlat(int component) =>
        !InfluenceValues[component].AsSpan().ContainsAnyExcept(InfluenceValues[component][0]);

    /// <summary>An estimate of the factor that influence values of <see cref="InfluenceKind.Shape"/> lack.</summary>
    public virtual double MissingInfluenceFactor => 1;

    /// <summary>A model of one call of a <see cref="StretchEvaluator"/>.</summary>
    public virtual double StretchSeconds(int length, CostModel costs) => EvaluationSeconds(costs);

    /// <summary>
    /// Evaluates with weight <paramref name="outside"/> on every tuple, plus <paramref name="change"/> on a stretch that starts
    /// where the caller says.
    /// </summary>
    public virtual Action<int, double[]> StretchEvaluator(double outside, double[] change)
    {
        double[] weights = new double[SampleSize];
        Array.Fill(weights, outside);
        return (start, values) =>
        {
            for (int i = 0; i < change.Length; i++)
            {
                weights[start + i] += change[i];
            }

            Evaluate(weights, values);
            Array.Fill(weights, outside, start, change.Length);
        };
    }

    public double[] ValuesAt(ReadOnlySpan<double> weights)
    {
        double[] values = new double[Components.Count];
        Evaluate(weights, values);
        return values;
    }

    public double[][] InfluenceAt(ReadOnlySpan<double> weights)
    {
        double[][] influence = NewInfluence();
        Influence(weights, influence);
        return influence;
    }

    public double[][] NewInfluence() => [.. Components.Select(_ => new double[SampleSize])];

    protected static void CentreInfluence(ReadOnlySpan<double> weights, Span<double> influence)
    {
        double mean = Sums.Dot(weights, influence) / Sums.Total(weights);
        foreach (ref double value in influence)
        {
            value -= mean;
        }
    }

    protected virtual double[] ValuesOnData() => ValuesAt(EqualWeights());

    private double[] EqualWeights()
    {
        double[] weights = new double[SampleSize];
        Array.Fill(weights, 1);
        return weights;
    }
}
