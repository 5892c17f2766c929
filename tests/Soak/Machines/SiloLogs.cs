using System.Text.Json;

namespace JabCluster.Soak;

/// <summary>Reads what the silos, living and dead, have logged about jobs.</summary>
internal static class SiloLogs
{
    public const int JobEnded = 3;
    public const int ShardComputed = 10;

    /// <summary>The values of each entry of one event.</summary>
    public static IEnumerable<JsonElement> Entries(Cluster cluster, int eventId) =>
        cluster
            .Silos.SelectMany(silo => File.ReadLines(silo.LogFile))
            .Where(line => line.Contains($"\"EventId\":{eventId},", StringComparison.Ordinal))
            .Where(line => line.Contains("\"Category\":\"JabCluster.", StringComparison.Ordinal))
            .Select(Parse)
            .OfType<JsonElement>();

    public static string JobId(this JsonElement entry) => entry.GetProperty("JobId").GetString()!;

    private static JsonElement? Parse(string line)
    {
        try
        {
            return JsonElement.Parse(line).GetProperty("State");
        }
        catch (JsonException)
        {
            // The silo was killed in the middle of the line.
            return null;
        }
    }
}
