using System.Text.Json.Serialization;

namespace JabCluster.Statistics.Campaigns;

/// <summary>The answer to a <see cref="CampaignRequest"/>.</summary>
public sealed record CampaignResult : JobResult
{
    /// <summary>The study's title.</summary>
    public string? Name { get; init; }

    /// <summary>What its tables and plots show.</summary>
    public CampaignDisplay? Show { get; init; }

    /// <summary>The fingerprints of the registered code that it ran, by name; null if it ran none.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? Code { get; init; }

    /// <summary>One for each model, size and analysis, in that order.</summary>
    public IReadOnlyList<CampaignCell> Cells { get; init; } = [];
}

/// <summary>What one analysis did on the data sets of one model and size.</summary>
/// <param name="Cell">Its number, from 1.</param>
/// <param name="Model">The model's name.</param>
/// <param name="N">The length of each series.</param>
/// <param name="Analysis">The analysis's name, with its grid values.</param>
/// <param name="Runs">The data sets analysed, the failed ones included.</param>
/// <param name="Failed">The runs that gave no result and count in no measure.</param>
public sealed record CampaignCell(int Cell, string Model, int N, string Analysis, long Runs, long Failed)
{
    /// <summary>The value of each option that the analysis's grid varies.</summary>
    public IReadOnlyDictionary<string, string> Grid { get; init; } = new Dictionary<string, string>();

    /// <summary>The figures.</summary>
    public IReadOnlyList<CampaignMeasure> Measures { get; init; } = [];

    /// <summary>What bias, mean squared error, ratio and coverage were taken against.</summary>
    public IReadOnlyList<TrueValue> Truths { get; init; } = [];

    /// <summary>Why runs failed.</summary>
    public IReadOnlyList<RunNotice> Failures { get; init; } = [];

    /// <summary>The warnings that single runs gave.</summary>
    public IReadOnlyList<RunNotice> RunWarnings { get; init; } = [];
}

/// <summary>One figure of a study.</summary>
/// <param name="Quantity">What each run gives, such as <c>standard-error</c> or <c>studentized interval</c>.</param>
/// <param name="Measure">How the runs are summed up, such as <c>bias</c> or <c>coverage</c>.</param>
/// <param name="Value">The figure.</param>
/// <param name="MonteCarloError">Its standard error from using finitely many runs.</param>
/// <param name="Runs">The runs in which the quantity had a value.</param>
public sealed record CampaignMeasure(string Quantity, string Measure, double? Value, double? MonteCarloError, long Runs)
{
    /// <summary>What a perfect method would give, where that is known: the level, a bias of 0, a ratio of 1.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Nominal { get; init; }
}

/// <summary>The value that a quantity should come near.</summary>
/// <param name="Quantity">The quantity.</param>
/// <param name="Value">The value; null if there is none.</param>
/// <param name="MonteCarloError">Its standard error; 0 unless it was simulated.</param>
/// <param name="Source">
/// <c>closed-form</c>, <c>file</c>, <c>simulation</c> (of long series), <c>runs</c> (the cell's own) or <c>reference</c> (that
/// analysis's).
/// </param>
public sealed record TrueValue(string Quantity, double? Value, double? MonteCarloError, string Source);

/// <summary>A failure or warning that some runs share.</summary>
/// <param name="Code">A warning's code; <c>failed</c> for a failure.</param>
/// <param name="Message">Its wording in the first such run.</param>
/// <param name="Runs">How many runs had it.</param>
/// <param name="FirstRun">The first of them, from 1.</param>
public sealed record RunNotice(string Code, string Message, long Runs, long FirstRun);

/// <summary>One number from one run, or the reason why the run failed.</summary>
/// <param name="Cell">The cell's number, from 1.</param>
/// <param name="Run">The run's number, from 1.</param>
/// <param name="Quantity">What the number is; empty for a failure.</param>
/// <param name="Value">The number; null if it does not exist.</param>
/// <param name="Failure">Why the run failed.</param>
public sealed record RunValue(int Cell, long Run, string Quantity, double? Value, string? Failure);
