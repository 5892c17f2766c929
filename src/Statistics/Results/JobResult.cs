using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>A job's answer. Everything outside <see cref="Execution"/> is the same for every run of one request.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(RunResult), "run")]
[JsonDerivedType(typeof(VarianceResult), "variance")]
[JsonDerivedType(typeof(BlockLengthResult), "block-length")]
[JsonDerivedType(typeof(CompareResult), "compare")]
[JsonDerivedType(typeof(EachResult), "each")]
[JsonDerivedType(typeof(Campaigns.CampaignResult), "campaign")]
public abstract record JobResult
{
    private protected JobResult() { }

    /// <summary>The version of this format.</summary>
    [JsonPropertyOrder(-3)]
    public int SchemaVersion { get; init; } = 1;

    /// <summary>The request's seed.</summary>
    [JsonPropertyOrder(-1)]
    public long Seed { get; init; }

    /// <summary>What a reader should know, including why any value is null.</summary>
    [JsonPropertyOrder(1)]
    public IReadOnlyList<Warning> Warnings { get; init; } = [];

    /// <summary>How this particular run went.</summary>
    [JsonPropertyOrder(2)]
    public Execution? Execution { get; init; }

    /// <summary>This result without the bulky parts that <paramref name="request"/> did not ask for.</summary>
    public virtual JobResult AsRequested(JobRequest request) => this;
}

/// <summary>All that may differ between two runs of one request.</summary>
/// <param name="Seconds">The time from start to result.</param>
/// <param name="Workers">The threads that shared the work.</param>
public sealed record Execution(double Seconds, int Workers)
{
    /// <summary>The job's id on a cluster.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? JobId { get; init; }

    /// <summary>How many of the merged shards each silo computed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, long>? ShardsBySilo { get; init; }
}
