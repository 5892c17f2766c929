using System.Text.Json;
using JabCluster.Statistics;

namespace JabCluster.Grains;

/// <summary>Compares requests by what they ask, since each release spells them in its own way.</summary>
internal static class RequestMeaning
{
    // Options whose default can also be named.
    private static readonly (string Option, string Value)[] NamedDefaults =
    [
        ("scheme", "moving"),
        ("blockLength", "politis-white"),
        ("window", "parzen"),
        ("taper", "none"),
    ];

    /// <param name="stored">A request as any release stored it.</param>
    /// <param name="request">One as this release writes it.</param>
    public static bool AreSame(string stored, string request)
    {
        try
        {
            return AreSame(
                JsonElement.Parse(JabJson.Write(JabJson.ReadRequest(stored))),
                JsonElement.Parse(request),
                isOrdered: false
            );
        }
        catch (JabInputException)
        {
            // It has an option that this release lacks, so it asks for something else.
            return false;
        }
    }

    private static bool AreSame(JsonElement left, JsonElement right, bool isOrdered)
    {
        if (left.ValueKind != JsonValueKind.Object || right.ValueKind != JsonValueKind.Object)
        {
            return left.ValueKind == JsonValueKind.Array && right.ValueKind == JsonValueKind.Array
                ? left.GetArrayLength() == right.GetArrayLength()
                    && left.EnumerateArray()
                        .Zip(right.EnumerateArray())
                        .All(pair => AreSame(pair.First, pair.Second, isOrdered: false))
                : JsonElement.DeepEquals(left, right);
        }

        JsonProperty[] leftMembers = SetMembers(left, isOrdered);
        JsonProperty[] rightMembers = SetMembers(right, isOrdered);

        // The order of a grid's keys is the order of its cells.
        return leftMembers.Length == rightMembers.Length
            && leftMembers
                .Zip(rightMembers)
                .All(pair =>
                    pair.First.Name == pair.Second.Name
                    && AreSame(pair.First.Value, pair.Second.Value, isOrdered: pair.First.Name == "grid")
                );
    }

    private static JsonProperty[] SetMembers(JsonElement value, bool isOrdered)
    {
        IEnumerable<JsonProperty> members = value.EnumerateObject().Where(member => !IsUnset(member));
        return isOrdered ? [.. members] : [.. members.OrderBy(member => member.Name, StringComparer.Ordinal)];
    }

    private static bool IsUnset(JsonProperty member) =>
        member.Value.ValueKind switch
        {
            JsonValueKind.Null => true,
            JsonValueKind.Array => member.Value.GetArrayLength() == 0,
            JsonValueKind.String => NamedDefaults.Contains((member.Name, member.Value.GetString()!)),
            _ => false,
        };
}
