using System.Text.RegularExpressions;

namespace JabCluster.Cli.Tests;

/// <summary>
/// Runs the analyses that the README, the pages under docs/ and the help show. A line of an sh block must succeed; in a console
/// block, what follows a "$ " line must be its output. Commands that need a server are left to the server's tests.
/// </summary>
public sealed partial class DocumentationTests : IDisposable
{
    private readonly Terminal _terminal = new();

    public static TheoryData<string> Pages =>
        [
            .. Directory
                .GetFiles(Repository.Root, "*.md")
                .Concat(Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md"))
                .Where(page => Examples(page).Any())
                .Select(page => Path.GetRelativePath(Repository.Root, page))
                .Order(),
        ];

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task A_pages_commands_do_what_it_shows(string page)
    {
        foreach ((string command, string? shown) in Examples(Path.Combine(Repository.Root, page)))
        {
            if (shown is null)
            {
                await _terminal.SucceedAsync(command);
            }
            else
            {
                Outcome outcome = await _terminal.RunAsync(command);
                Assert.Equal(shown.Trim(), (outcome.Output + outcome.Errors).Trim());
            }
        }
    }

    [Theory]
    [InlineData("run")]
    [InlineData("variance")]
    [InlineData("block-length")]
    public async Task The_helps_examples_run_and_its_options_are_documented(string command)
    {
        string help = (await _terminal.SucceedAsync($"jab {command} --help")).Output;
        string manual =
            File.ReadAllText(Path.Combine(Repository.Root, "docs", "command.md"))
            + File.ReadAllText(Path.Combine(Repository.Root, "docs", "input.md"));
        string[] examples =
        [
            .. help[help.IndexOf("Examples:", StringComparison.Ordinal)..]
                .Split('\n')
                .Where(line => line.StartsWith("  jab ", StringComparison.Ordinal)),
        ];

        Assert.NotEmpty(examples);
        Assert.All(OptionName().Matches(help), option => Assert.Contains("`" + option.Value, manual, StringComparison.Ordinal));
        foreach (string example in examples)
        {
            // A default run is a second or two of every core.
            await _terminal.SucceedAsync(
                command == "run" || example.Contains("--method all", StringComparison.Ordinal)
                    ? example + " --replicates 1e4"
                    : example
            );
        }
    }

    public void Dispose() => _terminal.Dispose();

    private static IEnumerable<(string Command, string? Output)> Examples(string page)
    {
        foreach (Match block in CodeBlock().Matches(File.ReadAllText(page)))
        {
            string code = block.Groups["code"].Value.Replace("\\\n", " ", StringComparison.Ordinal);
            IEnumerable<(string Command, string? Output)> examples =
                block.Groups["language"].Value == "console"
                    ? ("\n" + code)
                        .Split("\n$ ")
                        .Skip(1)
                        .Select(entry => (entry + "\n").Split('\n', 2))
                        .Select(entry => (entry[0], (string?)entry[1]))
                    : code.Split('\n').Select(line => (line, (string?)null));
            foreach ((string command, string? output) in examples)
            {
                string asBuilt = FromSource().Replace(command, "jab ");
                if (LocalAnalysis().IsMatch(asBuilt))
                {
                    yield return (asBuilt, output);
                }
            }
        }
    }

    [GeneratedRegex("^```(?<language>sh|bash|console)\n(?<code>.*?)^```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex CodeBlock();

    [GeneratedRegex("^dotnet run --project src/Cli .*?-- ")]
    private static partial Regex FromSource();

    [GeneratedRegex(@"(^|\| )jab (run|variance|block-length) (?!.*--cluster)")]
    private static partial Regex LocalAnalysis();

    [GeneratedRegex("(?<=^  )--[a-z-]+", RegexOptions.Multiline)]
    private static partial Regex OptionName();
}
