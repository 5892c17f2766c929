using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace JabCluster.Statistics.Campaigns;

/// <summary>A checked model: its process, and the formulas that turn copies of it into columns.</summary>
internal sealed class Simulator
{
    private const string Copies = "xyz";

    private readonly Column[] _columns;
    private readonly Dictionary<string, string> _groupOfCopy = [];
    private readonly int _copies;
    private readonly int _lag;

    public Simulator(CampaignModel model, int position)
    {
        (Model, Path) = (model, $"models[{position}]");
        Name = CampaignLimits.Name(Path, model.Name ?? $"model {position + 1}");
        Process = new ArmaProcess(model, $"{Path} ('{Name}')");
        CampaignLimits.Require(
            model.Transform is null || model.Columns is null,
            $"{Path} has both transform and columns. Keep one."
        );
        CampaignLimits.RequireCount($"{Path}.truth", model.Truth, 0, CampaignLimits.Cells);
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

    public CampaignModel Model { get; }

    public string Path { get; }

    public string Name { get; }

    public ArmaProcess Process { get; }

    /// <summary>How many series count against the limit on rows: one, and one for each repeated column.</summary>
    public int Series => 1 + _groupOfCopy.Count;

    public bool IsTransformed => _columns.Length > 0;

    /// <summary>A model of the time for one data set.</summary>
    public double Seconds(int rows, CostModel costs) =>
        costs.DataSet
        + ((_copies + _groupOfCopy.Count) * Process.Seconds(rows + _lag, costs))
        + (costs.TransformedValue * (IsTransformed ? Model.ColumnCount : 0) * rows);

    /// <summary>
    /// The key of a family of data sets. Names and places in the file are no part of it, so editing one cell leaves the others'
    /// numbers alone.
    /// </summary>
    public long Key(long seed, string family) =>
        BinaryPrimitives.ReadInt64LittleEndian(
            SHA256.HashData(Encoding.UTF8.GetBytes(FormattableString.Invariant($"{seed};{family};{Process.Identity}")))
        );

    /// <exception cref="JabInputException">A transform has no value on this data set.</exception>
    public DataSet Simulate(long key, long run, int rows) => Simulate(key, run, rows, column => column.Names);

    /// <summary>One copy of each column, under the name that its copies share.</summary>
    public DataSet SimulateGroups(long key, long run, int rows) => Simulate(key, run, rows, column => [column.Name]);

    /// <summary>The name in the model of the column that this one is a copy of, or else its own.</summary>
    public string GroupOf(string column) => _groupOfCopy.GetValueOrDefault(column, column);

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
