using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Cli;

/// <summary>Tells whether a checkpoint belongs to a campaign file.</summary>
internal static class CampaignFingerprint
{
    /// <summary>
    /// A hash of all that decides the numbers. Comments, spacing, the order of keys, the title and what is shown do not count,
    /// and neither do members left empty, so a later release that adds one still finds the same hash.
    /// </summary>
    public static string Of(CampaignRequest request)
    {
        JsonNode json = JsonNode.Parse(JabJson.Write(request with { Name = null, Show = null }))!;
        return Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(Spell(json, isOrdered: false))));
    }

    // The order of a grid's keys is the order of its cells.
    private static string Spell(JsonNode? node, bool isOrdered) =>
        node switch
        {
            JsonObject members => SpellMembers(members, isOrdered),
            JsonArray items => $"[{string.Join(',', items.Select(item => Spell(item, isOrdered: false)))}]",
            _ => node?.ToJsonString() ?? "null",
        };

    private static string SpellMembers(JsonObject members, bool isOrdered)
    {
        IEnumerable<string> spelt = members
            .Where(member => !IsEmpty(member.Value))
            .OrderBy(member => isOrdered ? "" : member.Key, StringComparer.Ordinal)
            .Select(member => $"{member.Key}:{Spell(member.Value, member.Key == "grid")}");
        return $"{{{string.Join(',', spelt)}}}";
    }

    private static bool IsEmpty(JsonNode? value) =>
        value is null or JsonArray { Count: 0 } || value.GetValueKind() == JsonValueKind.False;
}
