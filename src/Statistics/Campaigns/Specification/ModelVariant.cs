using System.Text.Json;
using System.Text.Json.Nodes;

namespace JabCluster.Statistics.Campaigns;

/// <summary>One point of a model's grid.</summary>
/// <param name="Path">Its model's place in the file.</param>
/// <param name="Family">Its model's name.</param>
/// <param name="Grid">The point.</param>
/// <param name="Model">The model at that point, with the true values that hold there.</param>
internal sealed record ModelVariant(string Path, string Family, IReadOnlyDictionary<string, string> Grid, CampaignModel Model)
{
    private static readonly string[] ProcessKeys = ["ar", "ma", "innovations", "garch", "mean", "scale", "transform"];

    public string Name { get; } = Grids.Name(Family, Grid);

    public static List<ModelVariant> Expand(CampaignRequest campaign)
    {
        List<ModelVariant> variants = [];
        foreach ((int position, CampaignModel model) in campaign.Models.Index())
        {
            variants.AddRange(Expand(model, position));
            CampaignLimits.RequireCount("models, with their grids,", variants, 1, CampaignLimits.Models);
        }

        return variants;
    }

    private static List<ModelVariant> Expand(CampaignModel model, int position)
    {
        string path = $"models[{position}]";
        string family = CampaignLimits.Name(path, model.Name ?? $"model {position + 1}");
        CampaignLimits.RequireCount($"{path}.truth", model.Truth, 0, CampaignLimits.Cells);
        CampaignLimits.Require(
            model.Parameters is null || model.Generator is not null,
            $"{path}.parameters needs a \"generator\"."
        );
        foreach (string key in model.Grid?.Keys ?? [])
        {
            if (model.Generator is null && !ProcessKeys.Contains(key))
            {
                throw StrictJson.UnknownKey($"{path}.grid", key, ProcessKeys);
            }

            CampaignLimits.Require(
                model.Parameters?.ContainsKey(key) != true,
                $"{path} gives {key} both as a parameter and in its grid. Keep one."
            );
        }

        List<Dictionary<string, JsonElement>> points = Grids.Points(model.Grid, path);
        foreach ((int index, GivenTruth truth) in model.Truth.Index())
        {
            CampaignLimits.Require(
                points.Exists(point => Holds(truth, point)),
                $"{path}.truth[{index}].at is no point of the model's grid."
            );
        }

        return points.ConvertAll(point => new ModelVariant(path, family, Grids.Labels(point), At(model, point, path)));
    }

    private static bool Holds(GivenTruth truth, Dictionary<string, JsonElement> point) =>
        truth.At?.All(wanted =>
            point.TryGetValue(wanted.Key, out JsonElement value) && JsonElement.DeepEquals(value, wanted.Value)
        ) != false;

    private static CampaignModel At(CampaignModel model, Dictionary<string, JsonElement> point, string path)
    {
        model = model with
        {
            Grid = null,
            Truth = [.. model.Truth.Where(truth => Holds(truth, point)).Select(truth => truth with { At = null })],
        };
        if (point.Count == 0)
        {
            return model;
        }

        if (model.Generator is not null)
        {
            return model with
            {
                Parameters = point.Concat(model.Parameters ?? new Dictionary<string, JsonElement>()).ToDictionary(),
            };
        }

        JsonObject members = JsonSerializer.SerializeToNode(model, JsonStyle.Options)!.AsObject();
        foreach ((string key, JsonElement value) in point)
        {
            members[key] = JsonSerializer.SerializeToNode(value);
        }

        return (CampaignModel)StrictJson.Read(members, typeof(CampaignModel), path);
    }
}
