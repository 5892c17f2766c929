namespace JabCluster.Statistics;

/// <summary>One of many series of unlike lengths that lie one after another in a data set's columns.</summary>
/// <param name="Name">What the result calls it.</param>
/// <param name="Rows">Its length; zero with an <see cref="Error"/>.</param>
public sealed record DataSeries(string Name, int Rows)
{
    /// <summary>Its own chains, if it has several.</summary>
    public IReadOnlyList<DataChain> Chains { get; init; } = [];

    /// <summary>What the reader of a file noticed about it.</summary>
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>Why it could not be read; null if it could.</summary>
    public string? Error { get; init; }
}
