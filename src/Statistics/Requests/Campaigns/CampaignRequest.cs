namespace JabCluster.Statistics.Campaigns;

/// <summary>
/// A simulation study: every analysis on <see cref="Runs"/> data sets of every model and size. It needs no data.
/// </summary>
public sealed record CampaignRequest : JobRequest
{
    /// <summary>The version of this format.</summary>
    public int SchemaVersion { get; init; } = 1;

    /// <summary>The study's title.</summary>
    public string? Name { get; init; }

    /// <summary>The number of data sets of each model and size.</summary>
    public long Runs { get; init; } = 1000;

    /// <summary>The lengths of the series.</summary>
    public IReadOnlyList<int> Sizes { get; init; } = [];

    /// <summary>The processes that make the data.</summary>
    public IReadOnlyList<CampaignModel> Models { get; init; } = [];

    /// <summary>What is done with each data set.</summary>
    public IReadOnlyList<CampaignAnalysis> Analyses { get; init; } = [];

    /// <summary>
    /// How many long series are simulated for a true value that has no closed form. Default: 32 to 256, by the study's size.
    /// </summary>
    public int? TruthSeries { get; init; }

    /// <summary>What tables and plots show. The result itself always holds everything.</summary>
    public CampaignDisplay? Show { get; init; }

    /// <summary>Reads a campaign file, which may have comments and trailing commas and need not give its kind.</summary>
    /// <exception cref="JabInputException">The text is not a campaign.</exception>
    public static CampaignRequest Parse(string json) => StrictJson.ReadCampaign(json);
}

/// <summary>A choice of rows for tables and plots, in the order given; null stands for all.</summary>
public sealed record CampaignDisplay
{
    /// <summary>Quantities, such as <c>standard-error</c> or <c>cdf:0 jab-variance</c>.</summary>
    public IReadOnlyList<string>? Quantities { get; init; }

    /// <summary>Measures, such as <c>coverage</c>. With only one, the quantities stand side by side in one table.</summary>
    public IReadOnlyList<string>? Measures { get; init; }
}
