using Markdig;
using Markdig.Extensions.AutoIdentifiers;
using Markdig.Renderers.Html;
using Markdig.Syntax;
using Markdig.Syntax.Inlines;

namespace JabCluster.Shipping.Tests;

/// <summary>A Markdown page, read as GitHub shows it.</summary>
/// <param name="path">Its path from the root of the checkout.</param>
internal sealed class Page(string path)
{
    private static readonly MarkdownPipeline Pipeline = new MarkdownPipelineBuilder()
        .UsePipeTables()
        .UseAutoIdentifiers(AutoIdentifierOptions.GitHub)
        .Build();

    private readonly MarkdownDocument _document = Markdown.Parse(File.ReadAllText(Path.Combine(Repository.Root, path)), Pipeline);

    public static IEnumerable<string> All =>
        Directory
            .GetDirectories(Repository.Root)
            .Where(folder => Path.GetFileName(folder) is not ("artifacts" or ['.', ..]))
            .SelectMany(folder => Directory.GetFiles(folder, "*.md", SearchOption.AllDirectories))
            .Concat(Directory.GetFiles(Repository.Root, "*.md"))
            .Select(file => Path.GetRelativePath(Repository.Root, file))
            .Order(StringComparer.Ordinal);

    public IEnumerable<(int Line, string Code)> Snippets =>
        _document
            .Descendants<FencedCodeBlock>()
            .Where(block => block.Info is "csharp" or "cs" or "c#")
            .Select(block => (block.Line + 1, block.Lines.ToString()));

    public IEnumerable<string> RelativeLinks =>
        _document
            .Descendants<LinkInline>()
            .Select(link => link.Url ?? "")
            .Where(url => !url.Contains(':', StringComparison.Ordinal));

    private IEnumerable<string?> Anchors => _document.Descendants<HeadingBlock>().Select(heading => heading.GetAttributes().Id);

    /// <summary>Whether the link names a file or folder of the checkout, and a heading there if it has an anchor.</summary>
    public bool Resolves(string link)
    {
        string[] parts = link.Split('#', 2);
        string target = parts[0] == "" ? path : Path.Combine(Path.GetDirectoryName(path)!, Uri.UnescapeDataString(parts[0]));
        string file = Path.GetFullPath(target, Repository.Root);
        return file.StartsWith(Repository.Root, StringComparison.Ordinal)
            && Path.Exists(file)
            && (parts.Length == 1 || new Page(target).Anchors.Contains(parts[1]));
    }
}
