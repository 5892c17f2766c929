namespace JabCluster.Statistics;

/// <summary>One of several independent runs of a process, which lie end to end in a data set's columns.</summary>
/// <param name="Name">What messages and reports call it.</param>
/// <param name="Rows">Its length.</param>
public sealed record DataChain(string Name, int Rows);
