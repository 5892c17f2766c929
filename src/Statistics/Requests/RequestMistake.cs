using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace JabCluster.Statistics;

/// <summary>Finds why the serializer refused a request, since its own messages name .NET types.</summary>
internal static class RequestMistake
{
    private const string KindKey = "kind";
    private const string Subject = "The request";

    public static JabInputException In(JsonObject request)
    {
        Dictionary<string, Type> kinds = Shape(typeof(JobRequest))
            .PolymorphismOptions!.DerivedTypes.ToDictionary(kind => (string)kind.TypeDiscriminator!, kind => kind.DerivedType);
        string choices = string.Join(", ", kinds.Keys);
        if (request[KindKey] is not JsonNode given)
        {
            return Refusal($"{Subject} needs a \"kind\": one of {choices}.", KindKey);
        }

        if (!kinds.TryGetValue(given.ToString(), out Type? type))
        {
            string suggestion = Spelling.Suggestion(given.ToString(), kinds.Keys);
            return Refusal($"kind must be one of {choices}, not {JsonMistakes.Excerpt(given)}.{suggestion}", KindKey);
        }

        foreach ((string key, JsonNode? value) in request.Where(member => member.Key != KindKey))
        {
            if (InMember(key, value, Shape(type), path: "") is string mistake)
            {
                return Refusal(mistake, key.Length > 0 ? key : null);
            }
        }

        return Refusal($"{Subject} is not in the form of the kind {given}.", option: null);
    }

    private static string? InMember(string key, JsonNode? value, JsonTypeInfo owner, string path)
    {
        JsonPropertyInfo[] members = [.. owner.Properties.Where(member => !member.IsExtensionData)];
        if (Array.Find(members, member => member.Name == key) is not JsonPropertyInfo found)
        {
            bool takesAnyKey = members.Length < owner.Properties.Count;
            return takesAnyKey
                ? null
                : JsonMistakes.UnknownKey(path.Length == 0 ? Subject : path, key, [.. members.Select(member => member.Name)]);
        }

        return value is null && found.IsSetNullable
            ? null
            : InValue(value, found.PropertyType, path.Length == 0 ? key : $"{path}.{key}");
    }

    private static string? InValue(JsonNode? node, Type type, string path)
    {
        JsonTypeInfo shape = Shape(type);
        return (shape.Kind, node) switch
        {
            (JsonTypeInfoKind.Object, JsonObject members) => InObject(members, shape, path),
            (JsonTypeInfoKind.Dictionary, JsonObject entries) => First(
                entries.Select(entry => InValue(entry.Value, shape.ElementType!, $"{path}.{JsonMistakes.Shorten(entry.Key)}"))
            ),
            (JsonTypeInfoKind.Enumerable, JsonArray items) => First(
                items.Select((item, i) => InValue(item, shape.ElementType!, $"{path}[{i}]"))
            ),
            (JsonTypeInfoKind.None, _) when Fits(node, shape.Type) => null,
            _ => JsonMistakes.WrongValue(node, shape.Type, path),
        };
    }

    private static string? InObject(JsonObject members, JsonTypeInfo shape, string path) =>
        First(members.Select(member => InMember(member.Key, member.Value, shape, path)))
        ?? First(
            shape
                .Properties.Where(member => member.IsRequired && !members.ContainsKey(member.Name))
                .Select(missing => JsonMistakes.MissingKey(path, missing.Name))
        );

    private static bool Fits(JsonNode? node, Type type)
    {
        try
        {
            return node.Deserialize(type, JsonStyle.Options) is not null;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private static string? First(IEnumerable<string?> mistakes) => mistakes.FirstOrDefault(mistake => mistake is not null);

    private static JsonTypeInfo Shape(Type type) => JsonStyle.Options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);

    private static JabInputException Refusal(string message, string? option) => new(InputFault.Malformed, message, option);
}
