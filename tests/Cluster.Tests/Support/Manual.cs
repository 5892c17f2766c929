using System.Text.RegularExpressions;

namespace JabCluster.Cluster.Tests;

/// <summary>The pages under docs/, whose examples the tests run.</summary>
internal static class Manual
{
    public static string Page(string name) => File.ReadAllText(Path.Combine(Repository.Root, "docs", name));

    public static string[] Blocks(string page, string language) =>
        [
            .. Regex
                .Matches(Page(page), $"^```{language}\n(.*?)^```", RegexOptions.Singleline | RegexOptions.Multiline)
                .Select(match => match.Groups[1].Value),
        ];

    /// <summary>
    /// Runs the page's one shell example that holds <paramref name="marker"/>; any command of it that fails, fails the test.
    /// </summary>
    public static Task<string> RunShellAsync(
        string page,
        string marker,
        IReadOnlyDictionary<string, string>? environment,
        string? folder = null
    ) =>
        ChildProcess.RunAsync(
            Programs.Find("bash"),
            ["-eo", "pipefail", "-c", Blocks(page, "sh").Single(block => block.Contains(marker, StringComparison.Ordinal))],
            environment,
            folder
        );
}
