using JabCluster.Contracts;

namespace JabCluster.Grains;

/// <summary>What an API key may do.</summary>
internal enum Role
{
    /// <summary>Submits jobs, and reads, cancels and deletes its own.</summary>
    Submit,

    /// <summary>Reads jobs and changes nothing.</summary>
    ReadOnly,

    /// <summary>Reads the metrics alone.</summary>
    Metrics,

    /// <summary>Does everything, to every job.</summary>
    Admin,
}

/// <summary>What a call needs of its caller.</summary>
internal enum Right
{
    ReadJobs,
    ChangeJobs,
    ReadMetrics,
}

/// <summary>Who is calling: the unit of ownership, of quotas and of fair shares.</summary>
/// <param name="Name">The key's name in lower case.</param>
/// <param name="Role">What it may do.</param>
internal sealed record Caller(string Name, Role Role)
{
    /// <summary>The keys of <c>Jab:ApiKeys</c>, Orleans clients, and everyone on a server without keys.</summary>
    public static Caller Unnamed { get; } = new("", Role.Admin);

    /// <summary>The one owner whose jobs it sees; null if it sees all.</summary>
    public string? SeesOnly { get; init; }

    public int? MaxUnfinishedJobs { get; init; }

    /// <summary>The most estimated work that its unfinished jobs may have left, in seconds of one core.</summary>
    public double? MaxQueuedSeconds { get; init; }

    public bool Sees(JobInfo job) => SeesOnly is null || SeesOnly == job.Owner;

    public bool Has(Right right) =>
        Role switch
        {
            Role.Submit => right is Right.ReadJobs or Right.ChangeJobs,
            Role.ReadOnly => right is Right.ReadJobs,
            Role.Metrics => right is Right.ReadMetrics,
            Role.Admin => true,
        };

    /// <summary>An idempotency key as the store has it. No key holds a line break, so no caller can spell another's.</summary>
    public string? Qualify(string? idempotencyKey) =>
        idempotencyKey is null || Name == Unnamed.Name ? idempotencyKey : $"{Name}\n{idempotencyKey}";
}
