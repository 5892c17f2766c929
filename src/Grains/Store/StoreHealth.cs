using JabCluster.Contracts;
using Microsoft.Extensions.Logging;

namespace JabCluster.Grains;

/// <summary>What this silo has lately seen of the store, for readiness, the log and callers.</summary>
internal sealed class StoreHealth(TimeProvider time, ILogger<StoreHealth> log)
{
    // A restart of the database is shorter than this.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(10);

    // Damage shows only in the queries that touch it, so one good write does not prove it gone.
    private static readonly TimeSpan DamageStandsFor = TimeSpan.FromMinutes(1);

    /// <summary>
    /// The reason of a refusal that only an operator can mend. Clients of 0.1 know no further <see cref="Problem"/>.
    /// </summary>
    public const string UnusableReason = "store-unusable";

    private readonly Lock _gate = new();
    private long _answeredAt;
    private long _faultAt;

    /// <summary>A fault that only an operator can mend; null if there is none.</summary>
    public StoreFault? LastingFault { get; private set; }

    public bool IsReachable => _answeredAt != 0 && time.GetElapsedTime(_answeredAt) < LongestSilence;

    public static string Describe(StoreFault fault) =>
        fault switch
        {
            StoreFault.Unreachable => "The server cannot use its job store at the moment. Try again shortly.",
            StoreFault.Full =>
                "The server's job store is full. Delete finished jobs or give its disk more room; unfinished jobs then go on.",
            StoreFault.Damaged => "The server's job store is damaged. Its operator must restore it from a backup.",
            StoreFault.ReadOnly =>
                "The server's job store is read-only. Its operator must make it writable, or name the primary.",
        };

    /// <summary>A lasting fault is not <see cref="Problem.Unavailable"/>, which clients would try again in silence.</summary>
    public static JabClusterException Refusal(StoreFault fault, string? remark = null)
    {
        string message = remark is null ? Describe(fault) : $"{Describe(fault)} {remark}";
        return fault == StoreFault.Unreachable
            ? new JabClusterException(Problem.Unavailable, message)
            : new JabClusterException(new JobError(Problem.Unexpected, message) { Reason = UnusableReason });
    }

    public void Answered() => _answeredAt = time.GetTimestamp();

    public void Failed(JobStoreException problem)
    {
        if (problem.Fault == StoreFault.Unreachable)
        {
            return;
        }

        lock (_gate)
        {
            if (LastingFault != problem.Fault)
            {
                log.StoreUnusable(Describe(problem.Fault), problem.Message);
            }

            (LastingFault, _faultAt) = (problem.Fault, time.GetTimestamp());
        }
    }

    public void ProbeWorked()
    {
        lock (_gate)
        {
            if (
                LastingFault is StoreFault fault
                && (fault != StoreFault.Damaged || time.GetElapsedTime(_faultAt) > DamageStandsFor)
            )
            {
                LastingFault = null;
                log.StoreUsable();
            }
        }
    }
}
