using System.Text.RegularExpressions;

namespace JabCluster.Statistics.Tests;

public partial class MessageTests
{
    private static string Manual => File.ReadAllText(Path.Combine(Repository.Root, "docs", "messages.md"));

    [Fact]
    public void One_error_is_worded_for_each_caller()
    {
        JabInputException refusal = Assert.Throws<JabInputException>(() =>
            Series.Nile.Run(new RunRequest { Precision = 0.1, Jab = JabMethod.Off })
        );

        Assert.Equal(("conflicting-options", "precision"), (refusal.Code, refusal.Option));
        Assert.Matches("^Precision is .* needs Jab = Auto, Exact, Smoothed, Reuse or Coupled", refusal.Message);
        Assert.Matches(
            "^--precision is .* needs --jab auto, exact, smoothed, reuse or coupled",
            refusal.Wording.In(Terms.Command)
        );
        Assert.Matches(
            """^"precision" is .* needs "jab": "auto", "exact", "smoothed", "reuse" or "coupled".$""",
            refusal.Wording.In(Terms.Http)
        );
    }

    [Theory]
    [InlineData("{jab}")]
    [InlineData("{{level=1}} }{")]
    [InlineData("--level")]
    public void A_users_text_is_never_taken_for_an_option(string name)
    {
        JabInputException refusal = Assert.Throws<JabInputException>(() => Series.Nile.Run(new RunRequest { Columns = [name] }));

        Assert.All(Enum.GetValues<Terms>(), terms =>
            Assert.Contains($"'{name}'", Wording.FromTemplate(refusal.Wording.Template).In(terms), StringComparison.Ordinal)
        );
    }

    [Fact]
    public void The_manual_lists_exactly_the_catalogues_warnings_with_their_severity()
    {
        IEnumerable<string> listed = WarningRow().Matches(Manual).Select(row => $"{row.Groups[1]} {row.Groups[2]}");

        Assert.Equal(WarningKind.All.Select(kind => $"{kind.Code} {OptionNames.Of(kind.Severity)}").Order(), listed.Order());
    }

    [Fact]
    public void The_manual_lists_every_error_code() =>
        Assert.All(typeof(InputFault).GetFields(), code =>
            Assert.Contains($"| `{code.GetValue(null)}` |", Manual, StringComparison.Ordinal)
        );

    [Fact]
    public void No_warning_or_option_is_spelt_outside_the_catalogues()
    {
        string[] libraries = ["Statistics", "Input"];
        IEnumerable<string> files = libraries.SelectMany(project =>
            Directory.GetFiles(Path.Combine(Repository.Root, "src", project), "*.cs", SearchOption.AllDirectories)
        );

        Assert.Equal(["Terms.cs"], files.Where(file => LooseSpelling().IsMatch(File.ReadAllText(file))).Select(Path.GetFileName));
    }

    [GeneratedRegex(@"^\| `([a-z-]+)` \| (note|caution) \|", RegexOptions.Multiline)]
    private static partial Regex WarningRow();

    [GeneratedRegex("""new Warning\(|^(?!\s*//).*"[^"\n]*(?<![\w\]])--[a-z{]""", RegexOptions.Multiline)]
    private static partial Regex LooseSpelling();
}
