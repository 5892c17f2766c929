using System.Text.Json;

namespace JabCluster.Statistics.Campaigns;

/// <summary>
/// Spells out a grid of a model or an analysis: every combination of its values, the last key changing fastest.
/// </summary>
internal static class Grids
{
    public static List<Dictionary<string, JsonElement>> Points(
        IReadOnlyDictionary<string, IReadOnlyList<JsonElement>>? grid,
        string path
    )
    {
        List<Dictionary<string, JsonElement>> points =
        [
            [],
        ];
        foreach ((string key, IReadOnlyList<JsonElement> values) in grid ?? new Dictionary<string, IReadOnlyList<JsonElement>>())
        {
            CampaignLimits.RequireCount($"{path}.grid.{key}", values, 1, CampaignLimits.Cells);
            CampaignLimits.Require(
                points.Count * values.Count <= CampaignLimits.Cells,
                $"{path}.grid has more than the limit of {CampaignLimits.Cells:N0} cells. Split the study."
            );
            points =
            [
                .. points.SelectMany(point =>
                    values.Select(value => new Dictionary<string, JsonElement>(point) { [key] = value })
                ),
            ];
        }

        return points;
    }

    public static Dictionary<string, string> Labels(Dictionary<string, JsonElement> point) =>
        point.ToDictionary(option => option.Key, option => Label(option.Value));

    public static string Name(string family, IReadOnlyDictionary<string, string> labels) =>
        string.Join(' ', labels.Select(option => $"{option.Key}={option.Value}").Prepend(family));

    private static string Label(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Array => string.Join(',', value.EnumerateArray().Select(Label)),
            JsonValueKind.String => value.GetString()!,
            JsonValueKind.Object => JsonSerializer.Serialize(value),
            _ => value.GetRawText(),
        };
}
