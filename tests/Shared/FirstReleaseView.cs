using System.Text.Json;
using System.Text.Json.Nodes;

namespace JabCluster.Tests;

/// <summary>
/// A result's JSON without what has been added or corrected since 0.1, so that the rest can be held to the byte.
/// </summary>
internal static class FirstReleaseView
{
    private static readonly string[] AddedMembers = ["calibrated", "test", "effectiveSize", "autocorrelationTime"];

    // The last two fired far too often in 0.1.
    private static readonly string[] ChangedWarnings =
    [
        "low-effective-size",
        "no-effective-size",
        "heavy-tails",
        "clustered-volatility",
        "unbounded-end",
        "not-calibrated",
        "transient",
        "dominant-row",
        "stuck",
        "seasonal",
        "block-length-capped",
        "non-stationary",
    ];

    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true, NewLine = "\n" };

    public static string Of(string resultJson) => Write(Reduce(JsonNode.Parse(resultJson)!));

    /// <summary>The result as 0.1 would have written it, given the warnings that 0.1 wrote.</summary>
    public static string WithWarningsOf(string resultJson, string firstReleaseJson)
    {
        JsonNode result = Reduce(JsonNode.Parse(resultJson)!);
        JsonNode first = JsonNode.Parse(firstReleaseJson)!;
        result["warnings"] = first["warnings"]!.DeepClone();
        foreach ((JsonNode? cell, JsonNode? firstCell) in (result["cells"]?.AsArray() ?? []).Zip(first["cells"]?.AsArray() ?? []))
        {
            cell!["runWarnings"] = firstCell!["runWarnings"]!.DeepClone();
        }

        return Write(result);
    }

    private static string Write(JsonNode node) => node.ToJsonString(Indented);

    private static JsonNode Reduce(JsonNode node)
    {
        if (node is JsonObject members)
        {
            Array.ForEach(AddedMembers, name => members.Remove(name));
            members.Select(member => member.Value).OfType<JsonNode>().ToList().ForEach(value => Reduce(value));
        }
        else if (node is JsonArray items)
        {
            items.RemoveAll(item => item is JsonObject warning && ChangedWarnings.Contains((string?)warning["code"]));
            items.OfType<JsonNode>().ToList().ForEach(item => Reduce(item));
        }

        return node;
    }
}
