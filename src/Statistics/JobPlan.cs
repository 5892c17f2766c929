using JabCluster.Statistics.Campaigns;

namespace JabCluster.Statistics.Jobs;

/// <summary>
/// A validated job, for those who drive the work themselves: <see cref="Start()"/> it, run each round's shards anywhere through
/// <see cref="OpenRound"/>, and give their tallies to <see cref="JobState.Accept"/>. The shards depend on the request alone.
/// </summary>
public sealed class JobPlan
{
    private readonly PreparedJob _job;
    private readonly Deferred<double> _seconds;
    private readonly Lock _gate = new();
    private StepCursor? _workerCursor;

    private JobPlan(JobRequest request, PreparedJob job) => (Request, _job, _seconds) = (request, job, new(job.Forecast));

    /// <summary>The request.</summary>
    public JobRequest Request { get; }

    /// <summary>
    /// A model of the work in seconds of one core; with a precision, the most it may do. The first reading times a few calls of
    /// a statistic of your own that declares no cost.
    /// </summary>
    public double EstimatedSeconds => _seconds.Value;

    /// <summary>
    /// Validates a request against its data. It reads all the data, so it can take seconds on millions of rows. A large campaign
    /// is checked on short series, and a slow choice of block length is put off; <see cref="Start()"/> checks the rest.
    /// </summary>
    /// <param name="request">What to compute.</param>
    /// <param name="data">The series; null for a job that simulates its own.</param>
    /// <param name="statistics">Statistics of your own that the request may name.</param>
    /// <exception cref="JabInputException">The request cannot be run on these data.</exception>
    public static JobPlan Create(JobRequest request, DataSet? data, StatisticRegistry? statistics = null)
    {
        ArgumentNullException.ThrowIfNull(request);
        OwnCodeUse.RequireRecorded(request, statistics);
        PreparedJob job = (request, data) switch
        {
            (AnalysisRequest analysis, not null) => AnalysisWorkflows.Accept(analysis, data, statistics),
            (CampaignRequest campaign, null) => Campaign.Accept(campaign, statistics),
            (CampaignRequest, _) => throw new JabInputException(
                InputFault.ConflictingOptions,
                "A campaign simulates its own data, so it takes none."
            ),
            _ => throw new JabInputException(InputFault.ConflictingOptions, "This kind of request needs data."),
        };
        return new JobPlan(request, job);
    }

    /// <summary>The job before any shard has run.</summary>
    /// <exception cref="JabInputException">The data turn out not to suit the request.</exception>
    public JobState Start() => Start(Planner.Fresh());

    /// <summary>The job as <see cref="JobState.Checkpoint"/> left it.</summary>
    /// <exception cref="InvalidDataException">The checkpoint is damaged, or from a later release.</exception>
    public JobState Resume(byte[] checkpoint) => JobState.Restore(_job.Start(), checkpoint);

    /// <summary>
    /// The shards of the round that <see cref="JobState.DescribeRound"/> described. Safe to call from any thread.
    /// </summary>
    public JobRound OpenRound(byte[] description)
    {
        lock (_gate)
        {
            // The cursor is kept so that a job's later rounds share its tables.
            if (!TryMoveWorkerCursor(description))
            {
                _workerCursor = null;
                if (!TryMoveWorkerCursor(description))
                {
                    throw new InvalidDataException("The description is damaged.");
                }
            }

            return new JobRound(
                _workerCursor!.Current?.Round ?? throw new InvalidDataException("The description is of a finished job.")
            );
        }
    }

    internal JobState Start(Planner plan) => JobState.Begin(_job.Start(), plan);

    /// <returns>False if the round lies behind the cursor or was planned differently, as may be after a failover.</returns>
    private bool TryMoveWorkerCursor(byte[] description)
    {
        using BinaryReader reader = BinaryFormat.OpenState(description, out Planner plan);
        if (_workerCursor is null)
        {
            _workerCursor = new StepCursor(_job.Start(), plan);
        }
        else if (!_workerCursor.Plan.TryAdopt(plan))
        {
            return false;
        }

        return _workerCursor.TryLoad(reader, withTallies: false);
    }
}
