using System.Text.Json;
using System.Text.Json.Serialization;

namespace JabCluster.Statistics.Campaigns;

/// <summary>
/// One analysis of every data set, or with a grid a family of them. In JSON its options stand beside these members.
/// </summary>
public sealed record CampaignAnalysis
{
    /// <summary>Its label in the result. Default: its kind. Analyses of different models or sizes may share one.</summary>
    public string? Name { get; init; }

    /// <summary><c>run</c>, <c>variance</c>, <c>block-length</c>, <c>compare</c>, <c>each</c> or <c>procedure</c>.</summary>
    public string Kind { get; init; } = "run";

    /// <summary>For each option named, the values to try; every combination is an analysis.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<JsonElement>>? Grid { get; init; }

    /// <summary>The models it is for. Default: all.</summary>
    public IReadOnlyList<string>? Models { get; init; }

    /// <summary>The sizes it is for. Default: all.</summary>
    public IReadOnlyList<int>? Sizes { get; init; }

    /// <summary>Its own number of runs; it sees the first so many data sets.</summary>
    public long? Runs { get; init; }

    /// <summary>
    /// The analysis whose runs give the simulated variances that this one's are judged by. Default: its own runs.
    /// </summary>
    public string? Reference { get; init; }

    /// <summary>Differences from other analyses, taken on each data set.</summary>
    public IReadOnlyList<Comparison> Compare { get; init; } = [];

    /// <summary>Also measure the skewness and kurtosis of the estimate and of its bootstrap distribution.</summary>
    public bool Shape { get; init; }

    /// <summary>The options of its kind of request, by their JSON names.</summary>
    [JsonExtensionData]
    public IDictionary<string, JsonElement> Options { get; init; } = new Dictionary<string, JsonElement>();

    /// <summary>An analysis with a request's options. Its seed is left out, since each run has its own.</summary>
    public static CampaignAnalysis Of(string name, AnalysisRequest request)
    {
        JsonElement json = JsonSerializer.SerializeToElement<JobRequest>(request, JsonStyle.Options);
        IEnumerable<JsonProperty> options = json.EnumerateObject()
            .Where(option => option.Value.ValueKind != JsonValueKind.Null && option.Name != "kind" && Takes(option.Name));
        return new CampaignAnalysis
        {
            Name = name,
            Kind = json.GetProperty("kind").GetString()!,
            Options = options.ToDictionary(option => option.Name, option => option.Value),
        };
    }

    /// <summary>Whether an option of a request means anything in a campaign.</summary>
    internal static bool Takes(string option) => option is not ("seed" or "pseudoValues" or "code");
}

/// <summary>A paired difference: this analysis's quantities less another's.</summary>
public sealed record Comparison
{
    /// <summary>The other analysis.</summary>
    public required string With { get; init; }

    /// <summary>The one quantity to compare. Default: all that both have.</summary>
    public string? Quantity { get; init; }

    /// <summary>The other analysis's quantity, where it has another name.</summary>
    public string? Against { get; init; }
}
