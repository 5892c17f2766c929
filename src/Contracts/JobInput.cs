using JabCluster.Statistics;

namespace JabCluster.Contracts;

/// <summary>What a job was given.</summary>
/// <param name="Request">What to compute.</param>
/// <param name="Data">The series; null for a job that simulates its own.</param>
public sealed record JobInput(JobRequest Request, DataSet? Data);
