namespace JabCluster.Statistics;

/// <summary>A user's formula: a smooth function of means of functions of the rows, or one function of the rows.</summary>
internal sealed class Formula
{
    private const int MaxMeans = 64;

    private readonly string _text;
    private readonly Syntax _syntax;
    private readonly List<Syntax.Column> _columns = [];

    public Formula(string text, bool isRowWise = false)
    {
        (_text, _syntax) = (text, FormulaParser.Parse(text, isRowWise));
        _syntax.VisitColumns(
            (column, lag) =>
            {
                Lag = Math.Max(Lag, lag);
                if (!_columns.Exists(known => known.Name == column.Name))
                {
                    _columns.Add(column);
                }
            }
        );
        if (_columns.Count == 0)
        {
            throw FormulaParser.Problem(text, 0, "it uses no column");
        }
    }

    /// <summary>The column names, in order of first appearance.</summary>
    public IReadOnlyList<string> Names => _columns.ConvertAll(column => column.Name);

    /// <summary>The largest lag; that many rows at the start have no value.</summary>
    public int Lag { get; private set; }

    /// <summary>An error that points at a name's first appearance.</summary>
    public JabInputException Problem(string name, string cause) =>
        FormulaParser.Problem(_text, _columns.Find(column => column.Name == name)!.Position, cause);

    /// <summary>A row-wise formula's value on every row past the lag.</summary>
    /// <param name="columns">One for each of <see cref="Names"/>.</param>
    public double[] EvaluateRows(IReadOnlyList<DataColumn> columns) => EvaluateRows(_syntax, 0, columns);

    /// <summary>The formula as a statistic of one column for each of <see cref="Names"/>.</summary>
    public SmoothFunctional Bind(IReadOnlyList<DataColumn> columns)
    {
        var builder = new SmoothBuilder(Lag);
        var rowGraph = new ExpressionGraph();
        var inputs = new List<(string Name, int Lag)>();
        var means = new Dictionary<int, Term>();
        Term value = _syntax.Build(builder.Graph, (leaf, _) =>
        {
            var mean = (Syntax.Mean)leaf;
            int identity = BuildRows(mean.Argument, rowGraph, inputs).Id;
            if (!means.TryGetValue(identity, out Term? term))
            {
                means[identity] = term =
                    means.Count < MaxMeans
                        ? builder.Mean(EvaluateRows(mean.Argument, mean.Position, columns))
                        : throw FormulaParser.Problem(_text, mean.Position, $"it has more than {MaxMeans} different means");
            }

            return term;
        });
        return builder.Build(new Component(_text.Trim(), 0, 1), value);
    }

    private static Term BuildRows(Syntax rows, ExpressionGraph graph, List<(string Name, int Lag)> inputs) =>
        rows.Build(graph, (leaf, lag) =>
        {
            (string, int) input = (((Syntax.Column)leaf).Name, lag);
            if (!inputs.Contains(input))
            {
                inputs.Add(input);
            }

            return graph.Input(inputs.IndexOf(input));
        });

    private double[] EvaluateRows(Syntax rows, int position, IReadOnlyList<DataColumn> columns)
    {
        var inputs = new List<(string Name, int Lag)>();
        Term term = BuildRows(rows, new ExpressionGraph(), inputs);
        var tape = new Tape([term], inputs.Count, snaps: false);
        ReadOnlyMemory<double>[] sources =
        [
            .. inputs.Select(input =>
                columns[_columns.FindIndex(column => column.Name == input.Name)].Values[(Lag - input.Lag)..]
            ),
        ];
        double[] registers = tape.NewRegisters(),
            values = new double[columns[0].Values.Length - Lag];
        for (int row = 0; row < values.Length; row++)
        {
            for (int input = 0; input < sources.Length; input++)
            {
                registers[input] = sources[input].Span[row];
            }

            tape.Run(registers);
            values[row] = registers[tape.Outputs[0]];
            if (!double.IsFinite(values[row]))
            {
                throw FormulaParser.Problem(
                    _text,
                    position,
                    $"this has no finite value on row {row + Lag + 1}; "
                        + $"look for a log or root of a negative number, or a division by zero"
                );
            }
        }

        return values;
    }
}
