using System.Text.Json;
using System.Text.Json.Nodes;
using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>Command lines that can be pasted into a POSIX shell.</summary>
public static class CommandText
{
    private static readonly Dictionary<string, string[]> ReadingOptions = new()
    {
        [WarningKind.Sorted.Code] = ["--sort"],
        [WarningKind.MissingDropped.Code] = ["--missing", "drop"],
        [WarningKind.TransformDiff.Code] = ["--transform", "diff"],
        [WarningKind.TransformLog.Code] = ["--transform", "log"],
        [WarningKind.TransformLogReturn.Code] = ["--transform", "log-return"],
    };

    public static string Of(IEnumerable<string> arguments) => string.Join(' ', arguments.Select(Quote).Prepend("jab"));

    /// <summary>The command that makes this request; its options are the request's JSON names in kebab case.</summary>
    /// <param name="request">The request.</param>
    /// <param name="file">The file's name.</param>
    /// <param name="warnings">The result's warnings, which record the options that changed the series as it was read.</param>
    /// <param name="data">The stored data, which tell of more such options but not of all their values.</param>
    public static string Of(AnalysisRequest request, string file, IEnumerable<Warning> warnings, DataSet? data = null)
    {
        JsonObject options = JsonNode.Parse(JabJson.Write(request with { Code = null }))!.AsObject();
        string kind = (string)options["kind"]!;
        JsonNode defaults = JsonNode.Parse(JabJson.Write(JabJson.ReadRequest($$"""{"kind":"{{kind}}"}""")))!;
        string[] command = request is EachRequest ? ["run", file, "--each"] : [kind, file];
        List<string> arguments = [.. command, .. warnings.Select(warning => warning.Code).Distinct().SelectMany(ReadingOption)];
        foreach (
            (string name, JsonNode? value) in options.Where(option => !JsonNode.DeepEquals(option.Value, defaults[option.Key]))
        )
        {
            string option = "--" + JsonNamingPolicy.KebabCaseLower.ConvertName(name);
            arguments.AddRange(
                value switch
                {
                    JsonArray list when list.All(item => item?.GetValueKind() == JsonValueKind.String) => list.SelectMany(item =>
                        new[] { option, item!.ToString() }
                    ),
                    JsonArray list => [option, string.Join(',', list)],
                    _ when name is "calibrate" or "confidenceSet" => [option, (bool)value! ? "on" : "off"],
                    _ when value!.GetValueKind() == JsonValueKind.True => [option],
                    _ => [option, value.ToString()],
                }
            );
        }

        return data is null ? Of(arguments) : Of([.. arguments, .. TimeOption(request, data)]) + Reminder(data);
    }

    /// <summary>Only a trend and seasons depend on which column is the time.</summary>
    private static string[] TimeOption(AnalysisRequest request, DataSet data) =>
        request.Period is not null || request.Statistic.Trim().Equals("trend", StringComparison.OrdinalIgnoreCase)
            ? ["--time", data.Time?.Name ?? "none"]
            : [];

    /// <summary>Without it, the command would give other numbers and no sign of that.</summary>
    private static string Reminder(DataSet data) =>
        (data.Chains.Count == 0 ? "" : "\n# Add --chain with the column that names the chains, or give each chain as a file.")
        + (data.Series.Count == 0 ? "" : "\n# If a column of labels names the series, give it with --by in place of --each.")
        + (data.Selection is null ? "" : "\n# Add the options that chose the rows, such as --rows or --where.");

    private static string[] ReadingOption(string code) => ReadingOptions.GetValueOrDefault(code) ?? [];

    private static string Quote(string word) =>
        word.Length > 0
        && word[0] != '='
        && word.All(character => char.IsLetterOrDigit(character) || "-_./:,=+@%".Contains(character))
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
