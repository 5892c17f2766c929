using System.Text.RegularExpressions;

namespace JabCluster.Cli.Tests;

/// <summary>
/// Runs the analyses that the README, the pages under docs/ and the help show. A line of an sh block must succeed; in a console
/// block, what follows a "$ " line must be its output, where a line of "…" stands for lines left out. A file that a console block
/// shows with cat is written for the commands after it. Campaigns run only from console blocks, since the others take minutes.
/// Commands that need a server are left to the server's tests.
/// </summary>
public sealed partial class DocumentationTests : IDisposable
{
    private const string SampleProgram = "samples/python-program/student.py";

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
        _terminal.Files.Write(SampleProgram, File.ReadAllText(Path.Combine(Repository.Root, SampleProgram)));
        foreach ((string command, string? shown) in Examples(Path.Combine(Repository.Root, page)))
        {
            if (shown is null)
            {
                await _terminal.SucceedAsync(command);
            }
            else if (ShownFile().Match(command) is { Success: true } file)
            {
                _terminal.Files.Write(file.Groups["name"].Value, shown);
            }
            else
            {
                Outcome outcome = await _terminal.RunAsync(command);
                string output = (outcome.Output + outcome.Errors).Trim();
                Assert.True(Shows(shown.Trim(), output), $"{page} does not show what this prints:\n$ {command}\n{output}");
            }
        }
    }

    [Theory]
    [InlineData("a\nb 1.5\nc", true)]
    [InlineData("…\nb 1.5\n…", true)]
    [InlineData("a\n…\nc", true)]
    [InlineData("a\nb 1.5", false)]
    [InlineData("…\nb 1\n…", false)]
    [InlineData("…\n1.5\n…", false)]
    [InlineData("…\nc\n…\na", false)]
    public void An_excerpt_leaves_out_only_whole_lines_and_only_where_it_says_so(string shown, bool fits) =>
        Assert.Equal(fits, Shows(shown, "a\nb 1.5\nc"));

    [Theory]
    [InlineData("run")]
    [InlineData("compare")]
    [InlineData("variance")]
    [InlineData("block-length")]
    public async Task The_helps_examples_run_and_its_options_are_documented(string command)
    {
        string help = (await _terminal.SucceedAsync($"jab {command} --help")).Output;
        string[] pages = command == "compare" ? ["command.md", "input.md", "comparing.md"] : ["command.md", "input.md"];
        string manual = string.Concat(pages.Select(page => File.ReadAllText(Path.Combine(Repository.Root, "docs", page))));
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

    private static bool Shows(string shown, string output)
    {
        IEnumerable<string> lines = shown.Split('\n').Select(line => line == "…" ? @"(.*\n)+" : Regex.Escape(line + "\n"));
        return Regex.IsMatch(output + "\n", $@"\A{string.Concat(lines)}\z");
    }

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
                if (
                    LocalAnalysis().IsMatch(asBuilt)
                    || (output is not null && (LocalCampaign().IsMatch(asBuilt) || ShownFile().IsMatch(asBuilt)))
                )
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

    [GeneratedRegex(@"(^|\| )jab (run|compare|variance|block-length) (?!.*--cluster)")]
    private static partial Regex LocalAnalysis();

    [GeneratedRegex("^jab campaign (?!.*--cluster)")]
    private static partial Regex LocalCampaign();

    [GeneratedRegex(@"^cat (?<name>[\w.-]+)$")]
    private static partial Regex ShownFile();

    [GeneratedRegex("(?<=^  )--[a-z-]+", RegexOptions.Multiline)]
    private static partial Regex OptionName();
}
