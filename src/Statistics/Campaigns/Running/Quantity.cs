namespace JabCluster.Statistics.Campaigns;

/// <summary>
/// What a number from a run is, which decides how it is summed up. Tables follow this order. The numbers are stored in
/// checkpoints.
/// </summary>
internal enum Role
{
    Covers = 0,
    LowerMiss = 1,
    UpperMiss = 2,
    Length = 3,
    Lower = 4,
    Upper = 5,
    Estimate = 6,
    StandardError = 7,
    ScaledVariance = 8,
    Target = 9,
    JabVariance = 10,
    RawJabVariance = 11,
    Resolved = 12,
    Plain = 13,
    Difference = 14,
    Skewness = 15,
    Kurtosis = 16,
    SilentMiss = 17,
    Open = 18,
    Rejects = 19,
    Warns = 20,
}

/// <summary>One of the numbers that every run of a cell gives.</summary>
/// <param name="Component">The statistic's component; empty if there is only one.</param>
/// <param name="Subject">The interval's or the variance's method, the target, or for a plain number its name.</param>
/// <param name="Role">What it is.</param>
internal readonly record struct Quantity(string Component, string Subject, Role Role)
{
    /// <summary>Its name in the result, which the parts of an interval share.</summary>
    public string Name =>
        Words(
            Component,
            Subject,
            Role switch
            {
                <= Role.Upper or Role.SilentMiss or Role.Open or Role.Warns => "interval",
                Role.Rejects => "test",
                Role.Estimate or Role.Skewness or Role.Kurtosis => "estimate",
                Role.StandardError => "standard-error",
                Role.ScaledVariance => "scaled-variance",
                Role.JabVariance or Role.Resolved => "jab-variance",
                Role.RawJabVariance => "raw-jab-variance",
                Role.Target or Role.Plain or Role.Difference => "",
            }
        );

    /// <summary>Which part of what <see cref="Name"/> names; empty for the whole.</summary>
    public string Part =>
        Role switch
        {
            Role.Covers => "coverage",
            Role.LowerMiss => "lower-miss",
            Role.UpperMiss => "upper-miss",
            Role.Length => "length",
            Role.Lower => "lower",
            Role.Upper => "upper",
            Role.Resolved => "resolved",
            Role.Skewness => "skewness",
            Role.Kurtosis => "kurtosis",
            Role.SilentMiss => "silent-miss",
            Role.Open => "open",
            Role.Rejects => "rejection",
            Role.Warns => "warned",
            Role.Estimate or Role.StandardError or Role.ScaledVariance or Role.Target => "",
            Role.JabVariance or Role.RawJabVariance or Role.Plain or Role.Difference => "",
        };

    public string FullName => Words(Name, Part);

    /// <summary>Whether bias and mean squared error mean anything for it, given a true value.</summary>
    public bool CanHaveTruth => Role is (>= Role.Estimate and <= Role.RawJabVariance) or Role.Plain;

    /// <summary>For an estimate of a variance or of its root, the quantity whose variance that is.</summary>
    public Quantity? Parent =>
        Role switch
        {
            Role.StandardError or Role.ScaledVariance => Estimate(Component),
            Role.JabVariance or Role.RawJabVariance => this with { Role = Role.Target },
            <= Role.Estimate or Role.Target or Role.Resolved or Role.Plain => null,
            >= Role.Difference => null,
        };

    public static Quantity Estimate(string component) => new(component, "", Role.Estimate);

    private static string Words(params string[] words) => string.Join(' ', words.Where(word => word.Length > 0));
}

/// <summary>A quantity's value in one run; NaN if it has none.</summary>
/// <param name="Quantity">The quantity.</param>
/// <param name="Value">Its value.</param>
/// <param name="Parent">The value of its <see cref="Quantity.Parent"/>, or for an estimate or a target its own.</param>
/// <param name="Noise">The part of the parent's variance that comes from using finitely many replicates.</param>
internal readonly record struct Observation(Quantity Quantity, double Value, double Parent = 0, double Noise = 0);

/// <summary>All that one run gives.</summary>
internal sealed record RunOutcome(List<Observation> Observations, IReadOnlyList<Warning> Warnings);
