namespace JabCluster.Statistics.Campaigns;

/// <summary>
/// Keeps the acceptance of a large campaign cheap. Its cells are checked on data sets of their own while a small budget lasts.
/// After that, one short series of each model stands in for every size.
/// </summary>
internal sealed class StandIns(StatisticRegistry? registry)
{
    /// <summary>Enough to choose a block length by.</summary>
    public const int Tuples = 1024;

    // Whether a statistic is defined on fewer tuples than this depends on how few they are.
    private const int LeastTuples = 32;
    private const double BudgetSeconds = 0.03;

    private readonly Dictionary<(Simulator Model, long Run, int Rows), DataSet> _series = [];
    private readonly Dictionary<(DataSet Series, string Estimand), BoundStatistic> _statistics = [];
    private readonly Dictionary<(Simulator Model, string Path, string Name), List<Observation>> _quantities = [];
    private Simulator? _model;
    private double _spent;

    /// <summary>Whether a cell is to be planned on a stand-in. If not, its own check is charged to the budget.</summary>
    public bool Takes(Cell cell)
    {
        StatisticShape shape;
        try
        {
            shape = ShapeOf(cell);
        }
        catch (JabInputException)
        {
            // Its check refuses it at any length, and soonest at a short one.
            return true;
        }

        double seconds =
            cell.Model.Seconds(cell.SampleSize, CostModel.Current) + SetUpForecast.OfPlanning(shape, cell.SampleSize);
        bool isSlow = _spent + seconds > BudgetSeconds || AnalysisWorkflows.ChoosesSlowly(cell.Analysis.Request, registry);
        bool isTaken = isSlow && cell.SampleSize - shape.Lag >= LeastTuples;
        _spent += isTaken ? 0 : seconds;
        return isTaken;
    }

    /// <summary>The cell's analysis at its own size, good for checks and costs only.</summary>
    /// <exception cref="JabInputException">The statistic cannot be bound to this run's short series.</exception>
    public Analysis Sketch(Cell cell, long run)
    {
        DataSet series = Series(cell, run);
        (DataSet, string) key = (series, TrueValueFinder.Estimand(cell));
        if (!_statistics.TryGetValue(key, out BoundStatistic? statistic))
        {
            _statistics[key] = statistic = BoundStatistic.Of(cell.Analysis.Request, series, registry);
        }

        return Analysis.Sketch(
            cell.Request(run),
            series,
            statistic.StretchedTo(StartCut.RowsLeft(cell.Analysis.Request, cell.SampleSize))
        );
    }

    public DataSet Series(Cell cell, long run)
    {
        // Cells come model by model, so only one model's series are kept.
        if (_model != cell.Model)
        {
            _model = cell.Model;
            _series.Clear();
            _statistics.Clear();
        }

        (Simulator Model, long Run, int Rows) key = (cell.Model, run, Tuples + ShapeOf(cell).Lag);
        return _series.GetValueOrDefault(key) ?? (_series[key] = cell.Data(run, key.Rows));
    }

    /// <summary>An analysis of a model gives the same quantities at every size, so they are found once.</summary>
    public List<Observation> Quantities(Cell cell, Func<List<Observation>> find)
    {
        (Simulator, string, string) key = (cell.Model, cell.Analysis.Path, cell.Analysis.Name);
        return _quantities.GetValueOrDefault(key) ?? (_quantities[key] = find());
    }

    private StatisticShape ShapeOf(Cell cell) => StatisticShape.Of(cell.Analysis.Request, cell.Model.Model.ColumnCount, registry);
}
