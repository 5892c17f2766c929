namespace JabCluster.Statistics.Campaigns;

/// <summary>A built-in model: its process, and the formulas that turn copies of it into columns.</summary>
internal sealed class ArmaSimulator : Simulator
{
    private const string Copies = "xyz";

    private readonly Column[] _columns;
    private readonly Dictionary<string, string> _groupOfCopy = [];
    private readonly int _copies;
    private readonly int _lag;

    public ArmaSimulator(ModelVariant variant)
        : base(variant)
    {
        CampaignModel model = Model;
        Process = new ArmaProcess(model, $"{Path} ('{Name}')");
        CampaignLimits.Require(
            model.Transform is null || model.Columns is null,
            $"{Path} has both transform and columns. Keep one."
        );
        IReadOnlyList<ModelColumn> columns = model.Columns
            ?? (model.Transform is null ? [] : [new ModelColumn { Name = "x", Formula = model.Transform }]);
        CampaignLimits.RequireCount($"{Path}.columns", columns, model.Columns is null ? 0 : 1, Regression.MaxRegressors + 1);
        _columns = [.. columns.Select(Parse)];
        _copies = _columns.SelectMany(column => column.Copies).Append(0).Max() + 1;
        _lag = _columns.Select(column => column.Formula.Lag).Append(0).Max();
        CampaignLimits.Require(
            model.ColumnCount <= DataSet.MaxSeries,
            $"{Path} makes {model.ColumnCount:N0} columns; the limit is {DataSet.MaxSeries:N0}."
        );
        foreach (Column column in _columns.Where(column => column.Repeats is not null))
        {
            Array.ForEach(column.Names, name => _groupOfCopy[name] = column.Name);
        }
    }

    /// <summary>How many independent copies of the process a model may use.</summary>
    public static int MostCopies => Copies.Length;

    private ArmaProcess Process { get; }

    public override ArmaProcess? PlainProcess => IsTransformed ? null : Process;

    protected override string Identity => Process.Identity;

    private bool IsTransformed => _columns.Length > 0;

    public override long RowsMade(int rows) => ((long)rows + Process.BurnIn) * (1 + _groupOfCopy.Count);

    public override double Seconds(int rows, CostModel costs) =>
        costs.DataSet
        + ((_copies + _groupOfCopy.Count) * Process.Seconds(rows + _lag, costs))
        + (costs.TransformedValue * (IsTransformed ? Model.ColumnCount : 0) * rows);

    public override DataSet Simulate(long key, long run, int rows, CancellationToken cancellation) =>
        Simulate(key, run, rows, column => column.Names);

    public override DataSet SimulateGroups(long key, long run, int rows, CancellationToken cancellation) =>
        Simulate(key, run, rows, column => [column.Name]);

    public override string GroupOf(string column) => _groupOfCopy.GetValueOrDefault(column, column);

    private DataSet Simulate(long key, long run, int rows, Func<Column, string[]> namesOf)
    {
        var random = new StreamRandom(new RandomStream(key, Purpose.Simulation, run));
        if (!IsTransformed)
        {
            return DataSet.Of(Process.Simulate(random, rows));
        }

        ReadOnlyMemory<double>[] copies = [.. Enumerable.Range(0, _copies).Select(_ => Process.Simulate(random, rows + _lag))];
        DataColumn Evaluate(Column column, string name)
        {
            ReadOnlyMemory<double>[] inputs = column.Repeats is null
                ? copies
                : [Process.Simulate(random, rows + _lag), .. copies[1..]];
            int first = _lag - column.Formula.Lag;
            return new(
                name,
                column.Formula.EvaluateRows(Array.ConvertAll(column.Copies, copy => new DataColumn("", inputs[copy][first..])))
            );
        }

        return new DataSet([.. _columns.SelectMany(column => namesOf(column).Select(name => Evaluate(column, name)))]);
    }

    private Column Parse(ModelColumn column)
    {
        try
        {
            var formula = new Formula(column.Formula, isRowWise: true);
            int Copy(string name) =>
                name.Length == 1 && Copies.IndexOf(name, StringComparison.OrdinalIgnoreCase) is >= 0 and int copy
                    ? copy
                    : throw formula.Problem(name, "the process is called x, and its independent copies y and z");
            Limits.RequireRange("copies", column.Copies, 1, DataSet.MaxSeries);
            return new Column(column.Name, formula, [.. formula.Names.Select(Copy)], column.Copies);
        }
        catch (JabInputException problem)
        {
            throw new JabInputException(problem.Code, $"{Path} ('{Name}'): {problem.Wording}");
        }
    }

    /// <param name="Name">Its name in the model.</param>
    /// <param name="Formula">What makes its rows.</param>
    /// <param name="Copies">Which of x, y and z each of the formula's names is.</param>
    /// <param name="Repeats">How many columns it stands for; null for one that shares x with the others.</param>
    private sealed record Column(string Name, Formula Formula, int[] Copies, int? Repeats)
    {
        public string[] Names { get; } =
            Repeats is int count
                ? [.. Enumerable.Range(1, count).Select(i => FormattableString.Invariant($"{Name}{i}"))]
                : [Name];
    }
}
