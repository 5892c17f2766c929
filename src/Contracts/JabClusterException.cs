namespace JabCluster.Contracts;

/// <summary>A server refused a call, could not be reached, or has no result for a job.</summary>
[GenerateSerializer, Alias("jab.exception")]
public sealed class JabClusterException : Exception
{
    /// <summary>Makes one.</summary>
    /// <param name="problem">What went wrong, for programs.</param>
    /// <param name="message">The cause and the fix, in one line.</param>
    /// <param name="innerException">The fault behind it.</param>
    public JabClusterException(Problem problem, string message, Exception? innerException = null)
        : base(message, innerException) => Problem = problem;

    /// <summary>What went wrong, for programs.</summary>
    [Id(0)]
    public Problem Problem { get; }
}
