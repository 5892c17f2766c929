namespace JabCluster.Statistics;

/// <summary>Where a feature gets one of its values: (the column at row t + Shift − Offset) / Scale, for tuple t.</summary>
internal sealed record RowInput(int Column, int Shift, double Offset = 0, double Scale = 1);

/// <summary>The features as terms of the rows, so that they can be worked out on a simulated series too.</summary>
internal sealed record RowFeatures(IReadOnlyList<RowInput> Inputs, IReadOnlyList<Term> Terms);

/// <summary>Collects the features of a smooth statistic while its formula is written in terms of their means.</summary>
internal sealed class SmoothBuilder(int tuples, int lag = 0)
{
    // The features are of size about one, so a smaller mean of them is what summing leaves of a zero.
    private const double RoundingOfMean = 1.0 / (1L << 48);

    private readonly List<double[]> _features = [];
    private readonly List<Term> _rowTerms = [];
    private readonly List<RowInput> _inputs = [];
    private readonly List<ReadOnlyMemory<double>> _inputValues = [];

    /// <summary>Holds the terms of the means.</summary>
    public ExpressionGraph Graph { get; } = new();

    /// <summary>Holds the terms of the rows.</summary>
    public ExpressionGraph RowGraph { get; } = new();

    /// <summary>A standardized column's value in each tuple.</summary>
    /// <param name="column">Its position among the statistic's columns.</param>
    /// <param name="series">Its value in each tuple.</param>
    /// <param name="shift">Which row of the tuple is meant.</param>
    public Term Row(int column, Standardized series, int shift = 0) =>
        Row(new RowInput(column, shift, series.Offset, series.Scale), series.Values);

    /// <param name="input">Where it comes from.</param>
    /// <param name="values">Its values on the data, from the first tuple on.</param>
    public Term Row(RowInput input, ReadOnlyMemory<double> values)
    {
        if (!_inputs.Contains(input))
        {
            _inputs.Add(input);
            _inputValues.Add(values);
        }

        return RowGraph.Input(_inputs.IndexOf(input));
    }

    /// <summary>The weighted mean of a term of the rows.</summary>
    public Term Mean(Term row) => Mean(row, ColumnTape.Evaluate(row, _inputValues, tuples));

    /// <summary>The same, given the term's value on each tuple. The array is taken over.</summary>
    public Term Mean(Term row, double[] values)
    {
        (Term deviation, double level) = Add(row, values);
        return deviation + level;
    }

    /// <summary>
    /// A mean square less a squared mean. Its rounding error is that of the whole series' mean square, so it is added to that
    /// last, and a constant resample's variance comes out as exactly zero.
    /// </summary>
    public Term Variance(Term square, Term mean)
    {
        (Term deviation, double level) = Add(square, ColumnTape.Evaluate(square, _inputValues, tuples));
        return Graph.Constant(level) + (deviation - mean.Power(2));
    }

    /// <summary>A quotient that is undefined where a divisor made of means is zero but for rounding.</summary>
    public Term Divide(Term left, Term right) => Graph.Divide(left, right, RoundingOfMean * SizeOfSlopes(right));

    /// <summary>Takes in another smooth statistic's features.</summary>
    /// <param name="part">A statistic of one number, with as many tuples.</param>
    /// <param name="rowOf">From a column of the part and a row of its tuple to the term that stands for that value here.</param>
    /// <returns>Its value, in the data's units.</returns>
    public Term Include(SmoothFunctional part, Func<int, int, Term> rowOf)
    {
        Term[] rows =
        [
            .. part.Rows.Inputs.Select(input => (rowOf(input.Column, input.Shift) - input.Offset) * (1 / input.Scale)),
        ];
        Term[] means = [.. Enumerable.Range(_features.Count, part.Features.Length).Select(Graph.Input)];
        _features.AddRange(part.Features);
        _rowTerms.AddRange(part.Rows.Terms.Select(term => RowGraph.Import(term, rows)));
        Component component = part.Components[0];
        return (Graph.Import(part.Map.Terms[0], means) * component.Scale) + component.Offset;
    }

    public SmoothFunctional Build(Component component, Term value) => Build([component], [value]);

    public SmoothFunctional Build(IReadOnlyList<Component> components, IReadOnlyList<Term> values) =>
        new([.. _features], lag, components, new SmoothMap(values, _features.Count), new RowFeatures(_inputs, _rowTerms));

    /// <summary>For a term that is linear in the means, the sum of the sizes of its slopes; zero for any other.</summary>
    private double SizeOfSlopes(Term term)
    {
        double[] sizes = new double[term.Id + 1];
        for (int id = 0; id <= term.Id; id++)
        {
            ExpressionGraph.Node node = Graph.Nodes[id];
            if (node.Operation == Operation.Input)
            {
                sizes[id] = 1;
            }
            else if (node.Operation is Operation.Add or Operation.Subtract)
            {
                sizes[id] = sizes[node.Left] + sizes[node.Right];
            }
            else if (node.Operation == Operation.Multiply)
            {
                double leftFactor = Math.Abs(new Term(Graph, node.Left).Constant ?? 0);
                double rightFactor = Math.Abs(new Term(Graph, node.Right).Constant ?? 0);
                sizes[id] = (leftFactor * sizes[node.Right]) + (rightFactor * sizes[node.Left]);
            }
        }

        return sizes[term.Id];
    }

    private (Term Deviation, double Level) Add(Term row, double[] values)
    {
        Standardized feature = Standardized.InPlace(values);
        _features.Add(feature.Values);
        _rowTerms.Add((row - feature.Offset) * (1 / feature.Scale));
        return (Graph.Input(_features.Count - 1) * feature.Scale, feature.Offset);
    }
}
