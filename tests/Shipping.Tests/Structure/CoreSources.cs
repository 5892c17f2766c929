using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace JabCluster.Shipping.Tests;

/// <summary>The sources of src/Statistics, compiled so that tests can ask what each name refers to.</summary>
internal static class CoreSources
{
    private const string ImplicitUsings =
        "global using System; global using System.IO; global using System.Linq; global using System.Threading; "
        + "global using System.Collections.Generic;";

    private static readonly string Root = Path.Combine(Repository.Root, "src", "Statistics");

    public static CSharpCompilation Compilation { get; } = Compile(Root);

    /// <summary>All projects as one. Packages that the tests lack leave errors, but the product's own types resolve.</summary>
    public static CSharpCompilation Product { get; } = Compile(Path.Combine(Repository.Root, "src"));

    /// <summary>The top folder of a file; empty for one beside the project file.</summary>
    public static string FolderOf(SyntaxTree file) =>
        Path.GetRelativePath(Root, file.FilePath).Split(Path.DirectorySeparatorChar) is [string top, _, ..] ? top : "";

    /// <summary>The sources with one more file, for showing that a check can fail.</summary>
    public static CSharpCompilation With(string path, string code) =>
        Compilation.AddSyntaxTrees(CSharpSyntaxTree.ParseText(code, path: Path.Combine(Root, path)));

    private static CSharpCompilation Compile(string root)
    {
        IEnumerable<SyntaxTree> files = Directory
            .GetFiles(root, "*.cs", SearchOption.AllDirectories)
            .Select(path => CSharpSyntaxTree.ParseText(File.ReadAllText(path), path: path));
        IEnumerable<MetadataReference> references = ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Where(path => !Path.GetFileName(path).StartsWith("JabCluster", StringComparison.Ordinal))
            .Select(path => MetadataReference.CreateFromFile(path));
        SyntaxTree usings = CSharpSyntaxTree.ParseText(ImplicitUsings, path: Path.Combine(Root, "Usings.cs"));
        return CSharpCompilation.Create(
            "Core",
            files.Append(usings),
            references,
            new(OutputKind.DynamicallyLinkedLibrary, allowUnsafe: true)
        );
    }
}
