using System.Text.Json;
using System.Text.Json.Nodes;

namespace JabCluster.Statistics.Campaigns;

/// <summary>One point of an analysis's grid, as a request that lacks only its seed.</summary>
/// <param name="Path">Where it stands in the file.</param>
/// <param name="Name">The analysis's name and its grid values.</param>
/// <param name="Source">The analysis as it was written.</param>
/// <param name="Grid">The value of each option that the grid varies.</param>
/// <param name="Request">The request.</param>
internal sealed record AnalysisVariant(
    string Path,
    string Name,
    CampaignAnalysis Source,
    IReadOnlyDictionary<string, string> Grid,
    AnalysisRequest Request
)
{
    public const long DefaultReplicates = 2000;

    /// <summary>NPPI rests on a JAB variance, which fewer replicates leave as noise.</summary>
    public const long DefaultSelectorReplicates = 20_000;

    public static IReadOnlyDictionary<string, Type> Kinds { get; } =
        new Dictionary<string, Type>
        {
            ["run"] = typeof(RunRequest),
            ["variance"] = typeof(VarianceRequest),
            ["block-length"] = typeof(BlockLengthRequest),
            ["compare"] = typeof(CompareRequest),
            ["each"] = typeof(EachRequest),
            ["procedure"] = typeof(ProcedureRequest),
        };

    public static IEnumerable<AnalysisVariant> Expand(CampaignAnalysis analysis, string path)
    {
        Type type = Kinds.GetValueOrDefault(analysis.Kind ?? "")
            ?? throw CampaignLimits.NoSuch($"{path}.kind", "kind", analysis.Kind ?? "", Kinds.Keys);
        string name = CampaignLimits.Name(path, analysis.Name ?? analysis.Kind!);
        CampaignLimits.Require(
            !analysis.Shape || type == typeof(RunRequest),
            $"{path}.shape is that of the bootstrap distribution, so it goes with the kind run."
        );
        CampaignLimits.RequireCount($"{path}.compare", analysis.Compare, 0, CampaignLimits.Comparisons);
        Limits.RequireRange($"{path}.runs", analysis.Runs, 1, CampaignLimits.Runs);
        foreach (string key in analysis.Options.Keys)
        {
            RequireOption(path, key, type, StrictJson.Keys(typeof(CampaignAnalysis)));
        }

        // A procedure's grid may also run over its parameters.
        bool IsParameter(string key) => type == typeof(ProcedureRequest) && key != "seed" && !ProcedureRequest.Keys.Contains(key);
        foreach (string key in analysis.Grid?.Keys.Where(key => !IsParameter(key)) ?? [])
        {
            RequireOption($"{path}.grid", key, type, []);
            CampaignLimits.Require(
                !analysis.Options.ContainsKey(key),
                $"{path} gives {key} both as an option and in its grid. Keep one."
            );
        }

        return Grids
            .Points(analysis.Grid, path)
            .Select(point =>
            {
                var options = new JsonObject(
                    analysis
                        .Options.Concat(point.Where(option => !IsParameter(option.Key)))
                        .Select(option => KeyValuePair.Create(option.Key, JsonSerializer.SerializeToNode(option.Value)))
                );
                var request = (AnalysisRequest)StrictJson.Read(options, type, path);
                if (request is ProcedureRequest procedure)
                {
                    request = WithParameters(procedure, point.Where(option => IsParameter(option.Key)), path);
                }

                Dictionary<string, string> grid = Grids.Labels(point);
                return new AnalysisVariant(path, Grids.Name(name, grid), analysis, grid, WithDefaults(request));
            });
    }

    private static ProcedureRequest WithParameters(
        ProcedureRequest request,
        IEnumerable<KeyValuePair<string, JsonElement>> more,
        string path
    )
    {
        Dictionary<string, JsonElement> parameters = request.Parameters?.ToDictionary() ?? [];
        foreach ((string key, JsonElement value) in more)
        {
            CampaignLimits.Require(
                parameters.TryAdd(key, value),
                $"{path} gives {key} both as a parameter and in its grid. Keep one."
            );
        }

        return request with
        {
            Parameters = parameters,
        };
    }

    private static void RequireOption(string path, string key, Type type, IEnumerable<string> otherKeys)
    {
        CampaignLimits.Require(key != "seed", $"{path} cannot have a seed: each run's comes from the campaign's.");
        string[] options =
            type == typeof(ProcedureRequest) ? ProcedureRequest.Keys : [.. StrictJson.Keys(type).Where(CampaignAnalysis.Takes)];
        if (!options.Contains(key))
        {
            throw CampaignAnalysis.Takes(key)
            && Kinds.FirstOrDefault(kind => StrictJson.Keys(kind.Value).Contains(key)).Key is string owner
                ? new JabInputException(
                    InputFault.ConflictingOptions,
                    $"{path} has the key '{key}', which is an option of \"kind\": \"{owner}\"."
                )
                : StrictJson.UnknownKey(path, key, [.. options, .. otherKeys]);
        }
    }

    /// <summary>The command's defaults spend a second on one data set, which thousands of runs cannot.</summary>
    private static AnalysisRequest WithDefaults(AnalysisRequest request) =>
        request switch
        {
            BlockLengthRequest => request with { Replicates = request.Replicates ?? DefaultSelectorReplicates },
            RunRequest { Jab: null, Delete: null, DeleteConstant: null, Precision: null } run => WithDefaults(
                run with
                {
                    Jab = JabMethod.Off,
                }
            ),
            RunRequest run => run with
            {
                Calibrate = run.Calibrate ?? false,
                Replicates = run.Replicates ?? Math.Min(DefaultReplicates, run.MaxReplicates ?? long.MaxValue),
            },
            VarianceRequest => request with { Replicates = request.Replicates ?? DefaultReplicates },
            CompareRequest compare => compare with
            {
                Calibrate = compare.Calibrate ?? false,
                Replicates = compare.Replicates ?? DefaultReplicates,
            },
            EachRequest each => each with
            {
                Calibrate = each.Calibrate ?? false,
                Replicates = each.Replicates ?? EachWorkflow.DefaultReplicates,
            },
            ProcedureRequest => request,
            _ => throw new NotSupportedException($"A campaign has no defaults for a {request.GetType().Name}."),
        };
}
