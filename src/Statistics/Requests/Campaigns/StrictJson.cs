using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace JabCluster.Statistics.Campaigns;

/// <summary>
/// Holds JSON that a person typed against the type it should become, so that each mistake is named by its place and its fix.
/// </summary>
internal static class StrictJson
{
    public static CampaignRequest ReadCampaign(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        if (JsonSyntax.Parse(json.TrimStart('\uFEFF'), "The campaign", asTyped: true) is not JsonObject file)
        {
            throw new JabInputException(
                InputFault.Malformed,
                "A campaign is a JSON object with \"sizes\", \"models\" and \"analyses\"."
            );
        }

        file.Remove("$schema");
        if (file.Remove("kind", out JsonNode? kind) && kind?.ToString() != "campaign")
        {
            throw new JabInputException(
                InputFault.Malformed,
                $"This is a request of kind {JsonMistakes.Excerpt(kind)}, not a campaign. Put it under \"analyses\"."
            );
        }

        if (file["schemaVersion"] is JsonValue version && version.TryGetValue(out int number))
        {
            RequireVersion(number);
        }

        return (CampaignRequest)Read(file, typeof(CampaignRequest), "");
    }

    public static void RequireVersion(int version)
    {
        if (version != 1)
        {
            throw new JabInputException(
                InputFault.Malformed,
                $"The campaign has schemaVersion {version}, but this release reads version 1."
            );
        }
    }

    /// <summary>Reads an object. One value stands for a list of one, 1e6 is a whole number, and null is a key left out.</summary>
    public static object Read(JsonObject members, Type type, string path) =>
        Conform(members, type, path).Deserialize(type, JsonStyle.Options)!;

    /// <summary>The JSON names of a type's members.</summary>
    public static IEnumerable<string> Keys(Type type) =>
        JsonStyle
            .Options.GetTypeInfo(type)
            .Properties.Where(property => !property.IsExtensionData)
            .Select(property => property.Name);

    public static JabInputException UnknownKey(string path, string key, IReadOnlyList<string> known) =>
        new(InputFault.UnknownName, JsonMistakes.UnknownKey(path.Length == 0 ? "The campaign" : path, key, known));

    private static JsonNode Conform(JsonNode? node, Type type, string path)
    {
        JsonTypeInfo shape = JsonStyle.Options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);
        return (shape.Kind, node) switch
        {
            (JsonTypeInfoKind.Object, JsonObject members) => Members(members, shape, path),
            (JsonTypeInfoKind.Dictionary, JsonObject entries) => new JsonObject(
                entries.Select(entry =>
                    KeyValuePair.Create(entry.Key, (JsonNode?)Conform(entry.Value, shape.ElementType!, $"{path}.{entry.Key}"))
                )
            ),
            (JsonTypeInfoKind.Enumerable, JsonArray items) => new JsonArray([
                .. items.Select((item, i) => Conform(item, shape.ElementType!, $"{path}[{i}]")),
            ]),
            (JsonTypeInfoKind.Enumerable, not null) => new JsonArray(Conform(node, shape.ElementType!, path)),
            (JsonTypeInfoKind.None, not null) => Value(node, shape.Type, path),
            _ => throw Wrong(node, shape.Type, path),
        };
    }

    private static JsonObject Members(JsonObject members, JsonTypeInfo shape, string path)
    {
        var conformed = new JsonObject();
        foreach ((string key, JsonNode? value) in members)
        {
            Type type = shape
                .Properties.FirstOrDefault(property => property.Name == key && !property.IsExtensionData)
                ?.PropertyType
                ?? (
                    shape.Properties.Any(property => property.IsExtensionData)
                        ? typeof(JsonElement)
                        : throw UnknownKey(path, key, [.. Keys(shape.Type)])
                );
            if (value is not null)
            {
                conformed[key] = Conform(value, type, path.Length == 0 ? key : $"{path}.{key}");
            }
        }

        return
            shape.Properties.FirstOrDefault(property => property.IsRequired && !conformed.ContainsKey(property.Name))
                is { } missing
            ? throw new JabInputException(InputFault.Malformed, JsonMistakes.MissingKey(path, missing.Name))
            : conformed;
    }

    private static JsonNode Value(JsonNode node, Type type, string path)
    {
        bool isWhole = type == typeof(int) || type == typeof(long);
        JsonNode value =
            isWhole && long.TryParse(node.ToJsonString(), NumberStyles.Float, CultureInfo.InvariantCulture, out long whole)
                ? whole
                : node.DeepClone();
        try
        {
            return value.Deserialize(type, JsonStyle.Options) is double number && !double.IsFinite(number)
                ? throw Wrong(node, type, path)
                : value;
        }
        catch (JsonException)
        {
            throw Wrong(node, type, path);
        }
    }

    private static JabInputException Wrong(JsonNode? node, Type type, string path) =>
        new(InputFault.OutOfRange, JsonMistakes.WrongValue(node, type, path));
}
