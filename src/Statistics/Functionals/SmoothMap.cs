namespace JabCluster.Statistics;

/// <summary>The function H from the means of the features to the scaled components, and its derivatives.</summary>
internal sealed class SmoothMap
{
    private readonly IReadOnlyList<Term> _values;
    private readonly Term[][] _gradients;
    private readonly Tape?[] _typical = new Tape?[2];

    public SmoothMap(IReadOnlyList<Term> values, int features)
    {
        (_values, Features) = (values, features);
        _gradients = [.. values.Select(value => value.Graph.Gradient(value, features))];
        Values = new Tape(values, features);
        Gradients = new Tape([.. _gradients.SelectMany(gradient => gradient)], features);
        IsLinear =
            Array.TrueForAll(_gradients, gradient => Array.TrueForAll(gradient, slope => slope.Constant is not null))
            && Array.TrueForAll(Values.Code, step => step.Operation <= Operation.Divide);
    }

    public int Features { get; }

    /// <summary>Each scaled component.</summary>
    public IReadOnlyList<Term> Terms => _values;

    public bool IsLinear { get; }

    public Tape Values { get; }

    /// <summary>Component by component.</summary>
    public Tape Gradients { get; }

    /// <summary>Each component's matrix of second derivatives, row by row.</summary>
    public Tape Hessians()
    {
        ExpressionGraph graph = _values[0].Graph.Copy();
        return new Tape(
            [
                .. _gradients
                    .SelectMany(gradient => gradient)
                    .SelectMany(slope => graph.Gradient(new Term(graph, slope.Id), Features)),
            ],
            Features
        );
    }

    /// <summary>
    /// From the sums over a resample's blocks of the features, and then of their products in pairs (i ≥ j), to the components
    /// and then their squared standard errors τ*²/n₁ (Lahiri 2.2).
    /// </summary>
    public Tape OfResample(int draws, bool studentized)
    {
        var graph = new ExpressionGraph();
        Term Average(int column) => graph.Input(column) * (1.0 / draws);
        Term[] means = [.. Enumerable.Range(0, Features).Select(Average)];
        Term[] copies = graph.Import(_values[0].Graph, _values[0].Graph.Nodes.Count, means);
        List<Term> outputs = [.. _values.Select(value => copies[value.Id])];
        if (!studentized)
        {
            return new Tape(outputs, Features);
        }

        foreach (Term[] original in _gradients)
        {
            Term[] slopes = Array.ConvertAll(original, slope => copies[slope.Id]);
            Term square = graph.Constant(0),
                linear = square;
            for (int i = 0, column = Features; i < Features; i++)
            {
                Term cross = graph.Constant(0);
                for (int j = 0; j < i; j++)
                {
                    cross += slopes[j] * graph.Input(column++);
                }

                square += slopes[i] * ((cross * 2) + (slopes[i] * graph.Input(column++)));
                linear += slopes[i] * means[i];
            }

            outputs.Add(((square * (1.0 / draws)) - (linear * linear)) * (1.0 / draws));
        }

        return new Tape(outputs, ColumnsWithProducts(Features));
    }

    /// <summary>A tape as long as <see cref="OfResample"/> gives for any number of draws, to be priced and never run.</summary>
    public Tape TypicalOfResample(bool studentized) => _typical[studentized ? 1 : 0] ??= OfResample(draws: 100, studentized);

    public static int ColumnsWithProducts(int features) => features + (features * (features + 1) / 2);
}
