using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>One job from the Python or R package. docs/development.md describes the exchange.</summary>
internal sealed partial record BridgeCall
{
    public const int CurrentVersion = 1;

    public int Version { get; init; }

    /// <summary><c>python</c> or <c>r</c>.</summary>
    public string Language { get; init; } = "";

    /// <summary>A request with its options in snake case; or a campaign, as an object or as the text of its file.</summary>
    public JsonNode? Request { get; init; }

    public BridgeData? Data { get; init; }

    public int? Threads { get; init; }

    public string? Cluster { get; init; }

    public string? Label { get; init; }

    /// <summary>Where to write a report.</summary>
    public string? Report { get; init; }

    public IReadOnlyList<string> Plugins { get; init; } = [];

    public IReadOnlyDictionary<string, string> Programs { get; init; } = new Dictionary<string, string>();

    /// <summary>The source text of the caller's own generators and procedures, by name. It only fingerprints them.</summary>
    public IReadOnlyDictionary<string, string> Functions { get; init; } = new Dictionary<string, string>();

    public Terms Terms => Language == "r" ? Terms.R : Terms.Python;

    public JobRequest ReadRequest()
    {
        if (Data is null)
        {
            return Statistics.Campaigns.CampaignRequest.Parse(
                Request is JsonValue text ? (string)text! : Request?.ToJsonString() ?? ""
            );
        }

        Dictionary<string, string> spelt = Request!
            .AsObject()
            .ToDictionary(option => TermSpelling.CamelCase(option.Key.Replace('_', '-')), option => option.Key);
        var options = new JsonObject(spelt.Select(option => KeyValuePair.Create(option.Key, Request[option.Value]?.DeepClone())));
        try
        {
            return JabJson.ReadRequest(options.ToJsonString(JsonSerializerOptions.Default));
        }
        catch (JabInputException mistake)
        {
            // These messages name JSON's members.
            string message = CamelCaseWord()
                .Replace(mistake.Wording.In(Terms), word => JsonNamingPolicy.SnakeCaseLower.ConvertName(word.Value));
            throw new JabInputException(mistake.Code, $"{message}", mistake.Option);
        }
    }

    [GeneratedRegex(@"\b[a-z]+(?:[A-Z][a-z]+)+\b")]
    private static partial Regex CamelCaseWord();
}
