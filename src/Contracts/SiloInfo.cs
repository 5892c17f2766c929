namespace JabCluster.Contracts;

/// <summary>A silo and its load.</summary>
[GenerateSerializer, Immutable, Alias("jab.silo-info")]
public sealed record SiloInfo
{
    /// <summary>Its configured name.</summary>
    [Id(0)]
    public required string Name { get; init; }

    /// <summary>Its Orleans address, which is new after every start.</summary>
    [Id(1)]
    public required string Address { get; init; }

    /// <summary><c>active</c>, <c>draining</c>, or <c>unreachable</c> when it did not answer and its load is unknown.</summary>
    [Id(2)]
    public required string Status { get; init; }

    /// <summary>Its compute threads.</summary>
    [Id(3)]
    public int Threads { get; init; }

    /// <summary>The threads that are computing now.</summary>
    [Id(4)]
    public int BusyThreads { get; init; }

    /// <summary>The jobs that it works on.</summary>
    [Id(5)]
    public int Jobs { get; init; }

    /// <summary>The shards that it has computed since it started.</summary>
    [Id(6)]
    public long Shards { get; init; }

    /// <summary>The bootstrap replicates in those shards.</summary>
    [Id(7)]
    public long Replicates { get; init; }

    /// <summary>Where an Orleans client connects, as address and port.</summary>
    [Id(8)]
    public string? Gateway { get; init; }
}
