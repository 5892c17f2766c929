using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace JabCluster.Statistics.Campaigns;

/// <summary>A checked model: its process, and the formulas that turn copies of it into columns.</summary>
internal sealed class Simulator
{
    private const string Copies = "xyz";

    private readonly (string Name, Formula Formula, int[] Copies)[] _columns;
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
    }

    /// <summary>How many independent copies of the process a model may use.</summary>
    public static int MostCopies => Copies.Length;

    public CampaignModel Model { get; }

    public string Path { get; }

    public string Name { get; }

    public ArmaProcess Process { get; }

    public bool IsTransformed => _columns.Length > 0;

    /// <summary>A model of the time for one data set.</summary>
    public double Seconds(int rows, CostModel costs) =>
        costs.DataSet + (_copies * Process.Seconds(rows + _lag, costs)) + (costs.TransformedValue * _columns.Length * rows);

    /// <summary>
    /// The key of a family of data sets. Names and places in the file are no part of it, so editing one cell leaves the others'
    /// numbers alone.
    /// </summary>
    public long Key(long seed, string family) =>
        BinaryPrimitives.ReadInt64LittleEndian(
            SHA256.HashData(Encoding.UTF8.GetBytes(FormattableString.Invariant($"{seed};{family};{Process.Identity}")))
        );

    /// <exception cref="JabInputException">A transform has no value on this data set.</exception>
    public DataSet Simulate(long key, long run, int rows)
    {
        var random = new StreamRandom(new RandomStream(key, Purpose.Simulation, run));
        if (!IsTransformed)
        {
            return DataSet.Of(Process.Simulate(random, rows));
        }

        ReadOnlyMemory<double>[] copies = [.. Enumerable.Range(0, _copies).Select(_ => Process.Simulate(random, rows + _lag))];
        return new DataSet(
            Array.ConvertAll(_columns, column => new DataColumn(
                column.Name,
                column.Formula.EvaluateRows(
                    Array.ConvertAll(column.Copies, copy => new DataColumn("", copies[copy][(_lag - column.Formula.Lag)..]))
                )
            ))
        );
    }

    private (string Name, Formula Formula, int[] Copies) Parse(ModelColumn column)
    {
        try
        {
            var formula = new Formula(column.Formula, isRowWise: true);
            int Copy(string name) =>
                name.Length == 1 && Copies.IndexOf(name, StringComparison.OrdinalIgnoreCase) is >= 0 and int copy
                    ? copy
                    : throw formula.Problem(name, "the process is called x, and its independent copies y and z");
            return (column.Name, formula, [.. formula.Names.Select(Copy)]);
        }
        catch (JabInputException problem)
        {
            throw new JabInputException(problem.Code, $"{Path} ('{Name}'): {problem.Wording}");
        }
    }
}
