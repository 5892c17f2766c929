using System.Text.Json;
using System.Text.Json.Nodes;
using JabCluster.Statistics;

namespace JabCluster.Contracts;

/// <summary>
/// The names in a result that a reader can parse. One name that it lacks would cost it the whole result, so such names are taken
/// out, with a warning. The SDK does that for itself; the server does it for the SDK of 0.1, which cannot.
/// </summary>
internal sealed record Vocabulary(
    IReadOnlyList<string> Kinds,
    IReadOnlyList<string> Schemes,
    IReadOnlyList<string> Selectors,
    IReadOnlyList<string> Intervals,
    IReadOnlyList<string> JabMethods,
    IReadOnlyList<string> VarianceMethods
)
{
    /// <summary>A client that fits results for itself says so under this key of Orleans' request context.</summary>
    public const string FitsItselfKey = "jab.fits-results";

    public static Vocabulary FirstRelease { get; } =
        new(
            ["run", "variance", "block-length", "campaign"],
            ["moving", "circular", "nonoverlapping", "iid", "stationary", "tapered", "weighted"],
            ["politis-white", "nppi", "hhj"],
            ["studentized", "percentile", "basic", "normal", "bca"],
            ["auto", "reuse", "coupled", "edgeworth", "off"],
            ["jackknife", "influence", "subseries", "bootstrap", "truncated", "quantile-spread", "all"]
        );

    public static Vocabulary ThisRelease { get; } =
        new(
            [
                .. JabJson
                    .Options.GetTypeInfo(typeof(JobResult))
                    .PolymorphismOptions!.DerivedTypes.Select(kind => (string)kind.TypeDiscriminator!),
            ],
            OptionNames.All<Scheme>(),
            OptionNames.All<BlockLengthSelector>(),
            OptionNames.All<IntervalMethod>(),
            OptionNames.All<JabMethod>(),
            OptionNames.All<VarianceMethod>()
        );

    /// <returns>The very same text where the reader knows every name.</returns>
    /// <exception cref="JabInputException">The reader lacks this kind of result.</exception>
    public string Fit(string resultJson)
    {
        if (JsonNode.Parse(resultJson) is not JsonObject result || (string?)result["kind"] is not string kind)
        {
            return resultJson;
        }

        if (!Kinds.Contains(kind))
        {
            throw new JabInputException(
                InputFault.UnknownName,
                $"This is a '{kind}' job, which this client is too old to read. Upgrade it, or fetch the result's JSON with curl."
            );
        }

        List<string> changes = [];
        Replace(result, "scheme", Schemes, "moving", changes);
        Replace(result, "blockLengthSelector", Selectors, null, changes);
        if (kind == "variance")
        {
            Replace(result, "method", VarianceMethods, "all", changes);
            Drop(result["estimates"], VarianceMethods, "standard error", changes);
        }
        else if (kind == "run")
        {
            foreach (JsonNode estimate in Items(result["estimates"]))
            {
                Drop(estimate["intervals"], Intervals, "interval", changes);
                foreach (JsonNode target in Items(estimate["targets"]))
                {
                    Replace(target["jab"], "method", JabMethods, "auto", changes);
                }
            }
        }

        if (changes.Count == 0)
        {
            return resultJson;
        }

        Warning warning = WarningKind.OlderClient.Saying(
            $"This client is older than the result: {string.Join("; ", changes.Distinct())}. "
                + $"Upgrade it, or fetch the JSON with curl."
        );
        (result["warnings"] ??= new JsonArray()).AsArray().Add(JsonSerializer.SerializeToNode(warning, JabJson.Options));
        return result.ToJsonString();
    }

    private static JsonNode[] Items(JsonNode? list) => list is JsonArray items ? [.. items.OfType<JsonNode>()] : [];

    private static void Replace(
        JsonNode? owner,
        string member,
        IReadOnlyList<string> known,
        string? standIn,
        List<string> changes
    )
    {
        if ((string?)owner?[member] is string name && !known.Contains(name))
        {
            owner![member] = standIn;
            changes.Add(
                standIn is null ? $"the {member} '{name}' is left out" : $"the {member} is '{name}', and shows as '{standIn}'"
            );
        }
    }

    private static void Drop(JsonNode? list, IReadOnlyList<string> knownMethods, string noun, List<string> changes)
    {
        foreach (JsonNode item in Items(list))
        {
            if ((string?)item["method"] is string method && !knownMethods.Contains(method))
            {
                list!.AsArray().Remove(item);
                changes.Add($"the '{method}' {noun} is left out");
            }
        }
    }
}
