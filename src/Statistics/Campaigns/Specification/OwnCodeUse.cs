using System.Text.Json;

namespace JabCluster.Statistics.Campaigns;

/// <summary>The registered code that a request names. A request holds only names and fingerprints, never code.</summary>
internal static class OwnCodeUse
{
    public static OwnPart Find(StatisticRegistry? registry, string name, string path, bool asGenerator)
    {
        bool Serves(OwnPart part) => asGenerator ? part.Generates : part.Analyses;
        if (registry?.FindPart(name) is OwnPart found && Serves(found))
        {
            return found;
        }

        string[] known = [.. registry?.Parts.Where(Serves).Select(part => part.Name) ?? []];
        string role = asGenerator ? "generator" : "procedure";
        throw known.Length > 0
            ? CampaignLimits.NoSuch(path, role, name, known)
            : new JabInputException(
                InputFault.UnknownName,
                $"{path}: there is no {role} '{name}'. Supply it with {Mention.Plugin} or {Mention.Program}; "
                    + $"on a server, its operator does that."
            );
    }

    public static JsonElement AsObject(IReadOnlyDictionary<string, JsonElement>? parameters) =>
        JsonSerializer.SerializeToElement(parameters ?? new Dictionary<string, JsonElement>());

    /// <summary>By name, for all that the request uses; null if it uses none.</summary>
    public static SortedDictionary<string, string>? Fingerprints(JobRequest request, StatisticRegistry? registry)
    {
        SortedDictionary<string, string> found = new(StringComparer.Ordinal);
        foreach (string name in NamesIn(request).OfType<string>().Select(name => name.Trim().ToLowerInvariant()))
        {
            if (registry?.FingerprintOf(name) is string fingerprint)
            {
                found[name] = fingerprint;
            }
        }

        return found.Count == 0 ? null : found;
    }

    /// <summary>The first name whose code is not here as the request records it; null if all are.</summary>
    public static string? FirstChanged(JobRequest request, StatisticRegistry? registry) =>
        request.Code?.FirstOrDefault(recorded => registry?.FingerprintOf(recorded.Key) != recorded.Value).Key;

    public static void RequireRecorded(JobRequest request, StatisticRegistry? registry)
    {
        if (FirstChanged(request, registry) is string name)
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"The code of '{name}' is missing here, or is not what the request's \"code\" records. Supply that "
                    + $"code, or leave \"code\" out."
            );
        }
    }

    // The request may not have been checked yet, so any part of it may be null.
    private static IEnumerable<string?> NamesIn(JobRequest request) =>
        request switch
        {
            CampaignRequest campaign =>
            [
                .. campaign.Models?.Select(model => model?.Generator) ?? [],
                .. campaign.Analyses?.OfType<CampaignAnalysis>().SelectMany(NamesIn) ?? [],
            ],
            AnalysisRequest analysis => [analysis.Statistic],
            _ => throw new NotSupportedException($"A {request.GetType().Name} names no code."),
        };

    private static IEnumerable<string?> NamesIn(CampaignAnalysis analysis)
    {
        IEnumerable<KeyValuePair<string, JsonElement>> inGrid = analysis.Grid?.SelectMany(axis =>
            axis.Value?.Select(value => KeyValuePair.Create(axis.Key, value)) ?? []
        )
            ?? [];
        return inGrid
            .Concat(analysis.Options)
            .Where(option => option is { Key: "statistic" or "procedure", Value.ValueKind: JsonValueKind.String })
            .Select(option => option.Value.GetString());
    }
}
