namespace JabCluster.Statistics;

/// <summary>How far a job has come.</summary>
/// <param name="Phase">What it is doing, in a word or two.</param>
/// <param name="Done">The replicates or runs of this phase that are merged.</param>
/// <param name="Total">The replicates or runs that this phase plans; it grows when a precision is not yet met.</param>
/// <param name="Estimates">The answers so far, once there are any.</param>
public sealed record JobProgress(string Phase, long Done, long Total, IReadOnlyList<RunningEstimate> Estimates);

/// <summary>A bootstrap answer and its JAB variance from the replicates merged so far.</summary>
/// <param name="Name">The statistic's component.</param>
/// <param name="Target">The answer, such as <c>variance</c>.</param>
/// <param name="Value">Its value.</param>
/// <param name="JabVariance">Its noise-corrected JAB variance.</param>
/// <param name="JabVarianceError">That variance's Monte Carlo error.</param>
public sealed record RunningEstimate(string Name, string Target, double? Value, double? JabVariance, double? JabVarianceError);
