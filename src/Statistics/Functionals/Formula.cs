namespace JabCluster.Statistics;

/// <summary>
/// A user's formula: a smooth function of means and statistics of functions of the rows, or one function of the rows.
/// </summary>
internal sealed class Formula
{
    private const int MaxMeans = 64;

    private readonly string _text;
    private readonly Syntax _syntax;
    private readonly List<Syntax.Column> _columns = [];

    public Formula(string text, bool isRowWise = false)
    {
        (_text, _syntax) = (text, FormulaParser.Parse(text, isRowWise, LagOfStatistic));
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

    /// <summary>Every place in the text that names a column.</summary>
    public IReadOnlyCollection<Syntax.Column> Mentions()
    {
        HashSet<Syntax.Column> mentions = [];
        _syntax.VisitColumns((column, _) => mentions.Add(column));
        return mentions;
    }

    /// <summary>A row-wise formula's value on every row past the lag.</summary>
    /// <param name="columns">One for each of <see cref="Names"/>.</param>
    public double[] EvaluateRows(IReadOnlyList<DataColumn> columns) => EvaluateRows(_syntax, 0, columns);

    /// <summary>The formula as a statistic of one column for each of <see cref="Names"/>.</summary>
    public Functional Bind(IReadOnlyList<DataColumn> columns)
    {
        // A first walk binds each statistic that is called, to learn whether all are smooth.
        Dictionary<Syntax, Functional> parts = new(ReferenceEqualityComparer.Instance);
        Term value = OfLeaves(out List<Syntax> leaves);
        foreach (Syntax.Statistic call in leaves.OfType<Syntax.Statistic>())
        {
            RequireRoom(parts.Count, call.Position);
            parts[call] = BindPart(call, columns);
        }

        if (parts.Values.OfType<Drawdown>().FirstOrDefault() is Drawdown path)
        {
            return _syntax is Syntax.Statistic && Lag == 0
                ? path
                : throw FormulaParser.Problem(_text, 0, "drawdown stands alone and takes no lag, as in drawdown(x/100)");
        }

        if (parts.Values.All(part => part is SmoothFunctional))
        {
            return BindSmooth(columns, parts);
        }

        foreach (Syntax.Mean mean in leaves.OfType<Syntax.Mean>())
        {
            RequireRoom(parts.Count, mean.Position);
            parts[mean] = BindPart(new Syntax.Statistic("mean", [mean.Argument], 0, mean.Position), columns);
        }

        return new CompositeFunctional(
            _text.Trim(),
            Lag,
            leaves.ConvertAll(leaf => parts[leaf]),
            new SmoothMap([value], leaves.Count)
        );
    }

    /// <summary>How many means it takes, and the statistics that it calls.</summary>
    public (int Means, IReadOnlyList<Syntax.Statistic> Calls) Leaves()
    {
        _ = OfLeaves(out List<Syntax> leaves);
        return (leaves.OfType<Syntax.Mean>().Count(), [.. leaves.OfType<Syntax.Statistic>()]);
    }

    /// <summary>How many of its means differ.</summary>
    public int DistinctMeans()
    {
        _ = OfLeaves(out List<Syntax> leaves);
        var graph = new ExpressionGraph();
        List<(string Name, int Lag)> inputs = [];
        return leaves.OfType<Syntax.Mean>().DistinctBy(mean => BuildRows(mean.Argument, graph, inputs).Id).Count();
    }

    private static int? LagOfStatistic(string spelling, int columns)
    {
        if (BuiltInStatistic.Parse(spelling) is not BuiltInStatistic statistic)
        {
            return null;
        }

        if (statistic.IsVector)
        {
            throw new JabInputException($"{spelling} gives several numbers, and a formula needs one");
        }

        if (statistic.UsesTime)
        {
            throw new JabInputException($"{spelling} needs the rows' times, so it stands alone");
        }

        if (columns != statistic.LeastColumns)
        {
            throw new JabInputException($"{spelling} takes {(statistic.LeastColumns == 1 ? "one column" : "two columns")}");
        }

        return statistic.Lag;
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

    /// <summary>The formula as a term of its means and statistics.</summary>
    private Term OfLeaves(out List<Syntax> leaves)
    {
        var graph = new ExpressionGraph();
        List<Syntax> found = leaves = [];
        return _syntax.Build(graph, (leaf, _) =>
        {
            found.Add(leaf);
            return graph.Input(found.Count - 1);
        });
    }

    private void RequireRoom(int taken, int position)
    {
        if (taken >= MaxMeans)
        {
            throw FormulaParser.Problem(_text, position, $"it has more than {MaxMeans} different means");
        }
    }

    private Functional BindPart(Syntax.Statistic call, IReadOnlyList<DataColumn> columns) =>
        BuiltInStatistic
            .Parse(call.Spelling)!
            .Bind([
                .. call.Arguments.Select(argument => new DataColumn(
                    call.Spelling,
                    EvaluateRows(argument, call.Position, columns, call.Rows)
                )
                {
                    BoundChains = columns[0].Chains.Shortened(Lag - call.Rows),
                }),
            ]);

    private SmoothFunctional BindSmooth(IReadOnlyList<DataColumn> columns, Dictionary<Syntax, Functional> parts)
    {
        var builder = new SmoothBuilder(columns[0].Chains.Shortened(Lag).Total, Lag);
        var means = new Dictionary<int, Term>();

        // A term of the rows, read at one row of each tuple.
        Term RowsAt(Syntax rows, int row) => rows.Build(builder.RowGraph, (leaf, lag) =>
            {
                int column = _columns.FindIndex(known => known.Name == ((Syntax.Column)leaf).Name);
                return builder.Row(new RowInput(column, row - lag), columns[column].Values[(row - lag)..]);
            });

        Term Leaf(Syntax leaf, int lag)
        {
            if (leaf is Syntax.Statistic call)
            {
                return builder.Include((SmoothFunctional)parts[call], (argument, row) =>
                    RowsAt(call.Arguments[argument], Lag - call.Rows + row)
                );
            }

            var mean = (Syntax.Mean)leaf;
            Term rows = RowsAt(mean.Argument, Lag);
            if (!means.TryGetValue(rows.Id, out Term? term))
            {
                RequireRoom(means.Count, mean.Position);
                means[rows.Id] = term = builder.Mean(rows, EvaluateRows(mean.Argument, mean.Position, columns));
            }

            return term;
        }

        return builder.Build(new Component(_text.Trim(), 0, 1), _syntax.Build(builder.Graph, Leaf, divide: builder.Divide));
    }

    /// <summary>A term's value on every row past the lag, and on <paramref name="earlier"/> rows before those.</summary>
    private double[] EvaluateRows(Syntax rows, int position, IReadOnlyList<DataColumn> columns, int earlier = 0)
    {
        int first = Lag - earlier;
        ChainSet chains = columns[0].Chains;
        ChainSet kept = chains.Shortened(first);
        var inputs = new List<(string Name, int Lag)>();
        Term term = BuildRows(rows, new ExpressionGraph(), inputs);
        var tape = new Tape([term], inputs.Count, snaps: false);
        ReadOnlyMemory<double>[] sources =
        [
            .. inputs.Select(input =>
                chains.AtTuples(columns[_columns.FindIndex(column => column.Name == input.Name)].Values, first, first - input.Lag)
            ),
        ];
        double[] registers = tape.NewRegisters(),
            values = new double[kept.Total];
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
                    $"this has no finite value on row {row + (first * (kept.ChainAt(row) + 1)) + 1}; "
                        + $"look for a log or root of a negative number, or a division by zero"
                );
            }
        }

        return values;
    }
}
