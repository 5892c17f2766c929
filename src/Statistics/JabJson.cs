using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization.Metadata;

namespace JabCluster.Statistics;

/// <summary>The one JSON form of requests, results and progress, shared by the command, the SDK and HTTP.</summary>
public static class JabJson
{
    /// <summary>Camel case, enumerations by name, unknown members ignored so that newer results stay readable.</summary>
    public static JsonSerializerOptions Options => JsonStyle.Options;

    private static readonly JsonSerializerOptions Indented = new(Options) { WriteIndented = true, NewLine = "\n" };

    private static readonly JsonSerializerOptions Strict = new(Options)
    {
        UnmappedMemberHandling = System.Text.Json.Serialization.JsonUnmappedMemberHandling.Disallow,
    };

    private static readonly JsonSerializerOptions Sparse = new(Options)
    {
        TypeInfoResolver = Options.TypeInfoResolver!.WithAddedModifier(LeaveOutUnset),
    };

    /// <summary>A result as indented JSON.</summary>
    public static string Write(JobResult result) => JsonSerializer.Serialize(result, Indented);

    /// <summary>A request as compact JSON, without its unset options, so that a release which lacks them can read it.</summary>
    public static string Write(JobRequest request) => JsonSerializer.Serialize(request, Sparse);

    /// <summary>Reads what <see cref="Write(JobResult)"/> wrote.</summary>
    public static JobResult ReadResult(string json) =>
        JsonSerializer.Deserialize<JobResult>(json, Options) ?? throw new JsonException("A result cannot be null.");

    /// <summary>Reads a request. A misspelt option is an error, since ignoring it would change the answer in silence.</summary>
    /// <exception cref="JabInputException">The text is not a request.</exception>
    public static JobRequest ReadRequest(string json)
    {
        ArgumentNullException.ThrowIfNull(json);
        if (JsonSyntax.Parse(json, "The request", asTyped: false) is not JsonObject request)
        {
            throw new JabInputException(InputFault.Malformed, "The request must be a JSON object.");
        }

        try
        {
            return request.Deserialize<JobRequest>(Strict)!;
        }
        catch (Exception problem) when (problem is JsonException or NotSupportedException)
        {
            throw RequestMistake.In(request);
        }
    }

    // A null where none is allowed must still be refused, and not pass for the default.
    private static void LeaveOutUnset(JsonTypeInfo type)
    {
        foreach (JsonPropertyInfo member in type.Properties.Where(member => member.IsGetNullable && !member.IsExtensionData))
        {
            member.ShouldSerialize = (_, value) => value is not null;
        }
    }
}
