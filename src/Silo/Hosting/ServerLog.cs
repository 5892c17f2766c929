namespace JabCluster.Silo;

internal static partial class ServerLog
{
    [LoggerMessage(
        101,
        LogLevel.Information,
        "Silo {Silo} is ready: {Threads} threads, jobs in {Store}, Orleans gateway {Gateway}, {ApiKeys} API keys"
    )]
    public static partial void Ready(this ILogger log, string silo, int threads, string store, string? gateway, int apiKeys);

    [LoggerMessage(
        102,
        LogLevel.Critical,
        "INSECURE: Jab:AllowInsecure is set. This server may listen beyond loopback without API keys or mutual TLS, "
            + "and whoever reaches it can then read, run and delete jobs"
    )]
    public static partial void Insecure(this ILogger log);

    [LoggerMessage(
        103,
        LogLevel.Warning,
        "An API key is shorter than 16 characters and could be guessed. Make one with: openssl rand -hex 32"
    )]
    public static partial void ShortKey(this ILogger log);

    [LoggerMessage(104, LogLevel.Warning, "Waiting to start: {Fault}")]
    public static partial void Waiting(this ILogger log, string fault);

    [LoggerMessage(105, LogLevel.Warning, "This silo is no longer in the cluster and will join it afresh: {Reason}")]
    public static partial void Rejoining(this ILogger log, string reason);

    [LoggerMessage(106, LogLevel.Error, "An HTTP request failed")]
    public static partial void RequestFailed(this ILogger log, Exception exception);

    [LoggerMessage(107, LogLevel.Information, "There was no job store in {Store}, so this is a new one with no jobs")]
    public static partial void NewStore(this ILogger log, string store);

    [LoggerMessage(108, LogLevel.Warning, "The silo did not finish stopping in time; its jobs go on from their last checkpoints")]
    public static partial void StopCutShort(this ILogger log);
}
