namespace JabCluster.Contracts;

/// <summary>A server refused a call, could not be reached, or has no result for a job.</summary>
[GenerateSerializer, Alias("jab.exception")]
public sealed class JabClusterException : Exception
{
    [Id(1)]
    private readonly JobError? _error;

    /// <summary>Makes one.</summary>
    /// <param name="problem">What went wrong, for programs.</param>
    /// <param name="message">The cause and the fix, in one line.</param>
    /// <param name="innerException">The fault behind it.</param>
    public JabClusterException(Problem problem, string message, Exception? innerException = null)
        : base(message, innerException) => Problem = problem;

    internal JabClusterException(JobError error)
        : this(error.Code, error.Message) => _error = error;

    /// <summary>What went wrong, for programs.</summary>
    [Id(0)]
    public Problem Problem { get; }

    /// <summary>The refusal with all that is known of it.</summary>
    internal JobError Error => _error ?? new JobError(Problem, Message);
}
