namespace JabCluster.Grains;

internal enum StoreFault
{
    /// <summary>It may pass by itself, as a restart does.</summary>
    Unreachable,
    Full,
    Damaged,
    ReadOnly,
}

/// <summary>The database failed or cannot be reached; the call may be repeated.</summary>
internal sealed class JobStoreException(string message, Exception innerException, StoreFault fault = StoreFault.Unreachable)
    : Exception(message, innerException)
{
    public StoreFault Fault => fault;
}

/// <summary>Something stored does not match its checksum. The message is for the caller, and says what to do.</summary>
internal sealed class DamagedRecordException(string message) : Exception(message)
{
    public static DamagedRecordException OfRequest() =>
        new("The job's stored request is damaged. Delete the job and submit it again.");

    public static DamagedRecordException OfData() =>
        new("The job's stored data set is missing or damaged. Submit a new job with the same data, which replaces it.");

    public static DamagedRecordException OfCheckpoint() => new("The job's checkpoint is damaged, so the job starts again.");

    public static DamagedRecordException OfResult() =>
        new("The job's stored result is damaged. Delete the job and submit it again; the same request gives the same result.");
}
