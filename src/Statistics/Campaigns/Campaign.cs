using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>
/// A validated campaign: its cells, its cost, and any one of its runs. <see cref="JobPlan"/> runs campaigns too, like any other
/// job.
/// </summary>
public sealed class Campaign
{
    private readonly CampaignRequest _request;
    private readonly StatisticRegistry? _registry;
    private readonly Cell[] _cells;
    private readonly TrueValueFinder _truths;

    /// <summary>Validates a campaign by setting up each cell's analysis on one of its data sets.</summary>
    /// <param name="request">The study.</param>
    /// <param name="statistics">Statistics of your own that its analyses may name.</param>
    /// <exception cref="JabInputException">It cannot be run.</exception>
    public Campaign(CampaignRequest request, StatisticRegistry? statistics = null)
        : this(request, statistics, standIns: null) { }

    private Campaign(CampaignRequest request, StatisticRegistry? statistics, StandIns? standIns)
    {
        ArgumentNullException.ThrowIfNull(request);
        _request = request;
        _registry = statistics;
        _cells = CampaignLayout.Cells(request, statistics, standIns);
        _truths = new TrueValueFinder(request, _cells, statistics);
        Cells =
        [
            .. _cells.Select(
                (cell, i) =>
                    new PlannedCell(
                        i + 1,
                        cell.Model.Name,
                        cell.SampleSize,
                        cell.Analysis.Name,
                        cell.Runs,
                        cell.Runs * cell.Forecast
                    )
            ),
        ];
    }

    /// <summary>One for each model, size and analysis, in the result's order.</summary>
    public IReadOnlyList<PlannedCell> Cells { get; }

    /// <summary>A model of the work in seconds of one core, the simulation of true values included.</summary>
    public double EstimatedSeconds => Cells.Sum(cell => cell.EstimatedSeconds) + _truths.Forecast;

    /// <summary>The campaign as a job for a <see cref="LocalRunner"/>.</summary>
    /// <param name="checkpoint">What <see cref="JobState.Checkpoint"/> gave for the same request; null to start afresh.</param>
    /// <param name="eachValue">Is given every number of every run as it is merged, in a fixed order.</param>
    /// <exception cref="InvalidDataException">The checkpoint is from a later release.</exception>
    public CampaignJob Start(byte[]? checkpoint = null, Action<RunValue>? eachValue = null)
    {
        var workflow = new CampaignWorkflow(_request, _cells, _truths, _registry, eachValue);
        JobState state = checkpoint is null ? JobState.Begin(workflow, Planner.Fresh()) : JobState.Restore(workflow, checkpoint);
        return new CampaignJob(state, workflow);
    }

    /// <summary>The data set and the request, seed included, of one run.</summary>
    /// <param name="cell">The cell's number, from 1.</param>
    /// <param name="run">The run's number, from 1.</param>
    /// <exception cref="JabInputException">There is no such run, or the model's transform has no value in it.</exception>
    public (DataSet Data, AnalysisRequest Request) Regenerate(int cell, long run)
    {
        Limits.RequireRange("The cell", cell, 1, _cells.Length);
        Limits.RequireRange("The run", run, 1, _cells[cell - 1].Runs);
        return (_cells[cell - 1].Data(run, CancellationToken.None), _cells[cell - 1].Request(run));
    }

    /// <summary>Whether its time rests on a guess, since it calls a generator or a procedure.</summary>
    internal bool CallsOwnCode => Array.Exists(_cells, cell => cell.CallsOwnCode);

    /// <summary>What a cell's procedure answers to what <see cref="Regenerate"/> gave; null if it has none.</summary>
    internal ProcedureAnswer? CallProcedure(int cell, DataSet data, AnalysisRequest request, CancellationToken cancellation) =>
        (_cells[cell - 1].Method as ProcedureMethod)?.Call(request, data, cancellation);

    /// <summary>Validates a campaign quickly, whatever its sizes. What only full data sets show waits for its start.</summary>
    internal static PreparedJob Accept(CampaignRequest request, StatisticRegistry? statistics)
    {
        var campaign = new Campaign(request, statistics, new StandIns(statistics));
        return new PreparedJob(
            () => campaign.EstimatedSeconds,
            () => new CampaignWorkflow(request, campaign._cells, campaign._truths, statistics, null)
        );
    }
}

/// <summary>A cell before it is run.</summary>
/// <param name="Cell">Its number, from 1.</param>
/// <param name="Model">The model's name.</param>
/// <param name="N">The length of each series.</param>
/// <param name="Analysis">The analysis's name, with its grid values.</param>
/// <param name="Runs">The number of data sets.</param>
/// <param name="EstimatedSeconds">A model of its work in seconds of one core.</param>
public sealed record PlannedCell(int Cell, string Model, int N, string Analysis, long Runs, double EstimatedSeconds);

/// <summary>A campaign in progress in this process.</summary>
public sealed class CampaignJob
{
    private readonly CampaignWorkflow _workflow;

    internal CampaignJob(JobState state, CampaignWorkflow workflow) => (State, _workflow) = (state, workflow);

    /// <summary>What a <see cref="LocalRunner"/> runs and what checkpoints are taken from.</summary>
    public JobState State { get; }

    /// <summary>
    /// The result of the runs merged so far, with a warning if some are missing. Call it while no other thread uses the state.
    /// </summary>
    public CampaignResult SoFar() => _workflow.SoFar();
}
