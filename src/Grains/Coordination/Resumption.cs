using JabCluster.Statistics;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Grains;

/// <summary>Where a turn begins: at the job's checkpoint, or at the start if there is none or it is damaged.</summary>
internal sealed class Resumption(string jobId, CoordinatorServices services)
{
    private byte[]? _state;

    /// <summary>Who did the work that is resumed.</summary>
    public IReadOnlyDictionary<string, Contribution>? Contributions { get; private set; }

    /// <summary>Call it before planning, whose failure would count against a job that a later release is doing well.</summary>
    /// <returns>Whether there is a checkpoint.</returns>
    /// <exception cref="InvalidDataException">It is a later release's.</exception>
    public async Task<bool> ReadAsync()
    {
        try
        {
            if (await services.Store.ReadCheckpointAsync(jobId) is Checkpoint checkpoint)
            {
                BinaryFormat.RequireReadable(checkpoint.State);
                (_state, Contributions) = (checkpoint.State, checkpoint.Contributions);
            }
        }
        catch (DamagedRecordException)
        {
            Discard();
        }

        return _state is not null;
    }

    public JobState StateOf(JobPlan plan)
    {
        try
        {
            return _state is null ? plan.Start() : plan.Resume(_state);
        }
        catch (Exception problem) when (_state is not null && problem is not (OutOfMemoryException or JabInputException))
        {
            // A checkpoint of 0.1 has no checksum, so its damage shows only here. Any other fault will come again.
            Discard();
            return plan.Start();
        }
        finally
        {
            _state = null;
        }
    }

    private void Discard()
    {
        services.Log.Damaged(jobId, DamagedRecordException.OfCheckpoint().Message);
        (_state, Contributions) = (null, null);
    }
}
