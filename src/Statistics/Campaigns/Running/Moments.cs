namespace JabCluster.Statistics.Campaigns;

/// <summary>
/// All that is kept of a quantity's runs: the sums of products of (1, d, d², p, p², noise), where d and p are the value and its
/// parent less their means. Every measure is a smooth function of these terms' means, so the delta method gives its Monte Carlo
/// error.
/// </summary>
internal sealed class Moments
{
    public const int Terms = 6;
    public const int Length = (Terms * Terms) + 2;

    private const int ValueTerm = 1,
        ParentTerm = 3,
        NoiseTerm = 5;

    private readonly double[] _sums = new double[Terms * Terms];
    private double _valueCentre;
    private double _parentCentre;

    public long Count => (long)_sums[0];

    public Linearized Mean => Term(ValueTerm) + _valueCentre;

    public Linearized Variance => VarianceOf(ValueTerm);

    public Linearized ParentMean => Term(ParentTerm) + _parentCentre;

    public Linearized ParentVariance => VarianceOf(ParentTerm);

    public Linearized Noise => Term(NoiseTerm);

    /// <summary>The kurtosis of the values, 3 for a normal law.</summary>
    public double Kurtosis => _sums[0] * _sums[(2 * Terms) + 2] / (_sums[2] * _sums[2]);

    public static Moments Of(ReadOnlySpan<Observation> observations)
    {
        var moments = new Moments();
        foreach (Observation observation in observations)
        {
            moments._valueCentre += observation.Value / observations.Length;
            moments._parentCentre += observation.Parent / observations.Length;
        }

        foreach (Observation observation in observations)
        {
            double d = observation.Value - moments._valueCentre,
                p = observation.Parent - moments._parentCentre;
            ReadOnlySpan<double> terms = [1, d, d * d, p, p * p, observation.Noise];
            for (int i = 0; i < Terms * Terms; i++)
            {
                moments._sums[i] += terms[i / Terms] * terms[i % Terms];
            }
        }

        return moments;
    }

    public static Moments Read(double[] values)
    {
        var moments = new Moments { _valueCentre = values[0], _parentCentre = values[1] };
        values.AsSpan(2).CopyTo(moments._sums);
        return moments;
    }

    public double[] Write() => [_valueCentre, _parentCentre, .. _sums];

    /// <summary>
    /// Takes in another's runs, about the mean of both, so that no digits are lost to the level. The other is changed.
    /// </summary>
    public void Merge(Moments other)
    {
        double share = other._sums[0] / Math.Max(1, _sums[0] + other._sums[0]);
        double value = _valueCentre + (share * (other._valueCentre - _valueCentre)),
            parent = _parentCentre + (share * (other._parentCentre - _parentCentre));
        foreach (Moments part in (ReadOnlySpan<Moments>)[this, other])
        {
            part.Shift(ValueTerm, part._valueCentre - value);
            part.Shift(ParentTerm, part._parentCentre - parent);
            (part._valueCentre, part._parentCentre) = (value, parent);
        }

        for (int i = 0; i < _sums.Length; i++)
        {
            _sums[i] += other._sums[i];
        }
    }

    /// <summary>The mean of (value − truth)².</summary>
    public Linearized MeanSquareAbout(Linearized truth)
    {
        Linearized offset = truth - _valueCentre;
        return Term(ValueTerm + 1) - (2 * offset * Term(ValueTerm)) + (offset * offset);
    }

    /// <summary>The standard error of a function of these runs' means; NaN with fewer than two runs.</summary>
    public double ErrorOf(Linearized figure)
    {
        double count = _sums[0],
            variance = 0;
        for (int i = 1; i < Terms; i++)
        {
            for (int j = 1; j < Terms; j++)
            {
                double weight = figure.Slope(i) * figure.Slope(j);
                variance += weight == 0 ? 0 : weight * (_sums[(i * Terms) + j] - (_sums[i] * _sums[j] / count));
            }
        }

        return count < 2
            ? double.NaN
            : Math.Sqrt((Math.Max(0, variance) / (count * (count - 1))) + (figure.OutsideError * figure.OutsideError));
    }

    private Linearized Term(int term) => Linearized.Term(term, _sums[term] / _sums[0]);

    private Linearized VarianceOf(int term) => (Term(term + 1) - (Term(term) * Term(term))) * (_sums[0] / (_sums[0] - 1));

    /// <summary>Replaces d by d + c, and so d² by d² + 2cd + c², in the rows and then in the columns.</summary>
    private void Shift(int term, double by)
    {
        foreach ((int along, int across) in (ReadOnlySpan<(int, int)>)[(Terms, 1), (1, Terms)])
        {
            for (int one = 0; one < Terms * across; one += across)
            {
                int first = one + (term * along);
                _sums[first + along] += (2 * by * _sums[first]) + (by * by * _sums[one]);
                _sums[first] += by * _sums[one];
            }
        }
    }
}
