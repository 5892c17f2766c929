namespace JabCluster.Shipping.Tests;

public class PageTests
{
    public static TheoryData<string> PagesWithCode => [.. Page.All.Where(path => new Page(path).Snippets.Any())];

    [Theory]
    [MemberData(nameof(PagesWithCode))]
    public void Every_snippet_compiles_alone_or_after_those_before_it(string path)
    {
        List<string> program = [];
        foreach ((int line, string code) in new Page(path).Snippets)
        {
            if (Snippet.Faults(code).Length == 0)
            {
                program = [code];
            }
            else if (!Snippet.IsExcerpt(code))
            {
                program.Add(code);
                string[] faults = Snippet.Faults(program);
                Assert.True(faults.Length == 0, $"The block at {path}:{line} does not compile:\n{string.Join('\n', faults)}");
            }
        }
    }

    [Theory]
    [InlineData("using JabCluster.Statistics; Jab.Run(null!, new RunRequest { Replicate = 1 });", "CS0117")]
    [InlineData("System.Console.WriteLine(typeof(JabCluster.Silo.ServerOptions));", "CS0122")]
    [InlineData("System.Console.WriteLine(1); }", "CS1022")]
    public void A_wrong_snippet_is_caught(string code, string error) =>
        Assert.Contains(Snippet.Faults(code), fault => fault.StartsWith(error, StringComparison.Ordinal));

    [Fact]
    public void Every_relative_link_resolves()
    {
        string[] broken =
        [
            .. from path in Page.All
            let page = new Page(path)
            from link in page.RelativeLinks
            where !page.Resolves(link)
            select $"{path}: {link}",
        ];

        Assert.NotEmpty(new Page("README.md").RelativeLinks);
        Assert.True(broken.Length == 0, $"These links lead nowhere:\n{string.Join('\n', broken)}");
    }

    [Theory]
    [InlineData("packages.md#stored-formats", true)]
    [InlineData("../deploy", true)]
    [InlineData("packages.md#no-such-heading", false)]
    [InlineData("LICENSE", false)]
    public void A_link_is_followed_from_its_own_page(string link, bool resolves) =>
        Assert.Equal(resolves, new Page("docs/kubernetes.md").Resolves(link));

    // A package's page is shown without the repository around it.
    [Fact]
    public void Package_READMEs_have_no_relative_links() =>
        Assert.All(["Cli", "Client", "Contracts", "Statistics"], project =>
            Assert.Empty(new Page($"src/{project}/README.md").RelativeLinks)
        );
}
