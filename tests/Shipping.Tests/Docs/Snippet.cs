using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JabCluster.Shipping.Tests;

/// <summary>Compiles C# from the docs as the Program.cs of a new console project that references the product.</summary>
internal static class Snippet
{
    // A console project's own, and those that Orleans' packages add.
    private static readonly SyntaxTree ImplicitUsings = CSharpSyntaxTree.ParseText(
        string.Concat(
            new[]
            {
                "System",
                "System.Collections.Generic",
                "System.IO",
                "System.Linq",
                "System.Net.Http",
                "System.Threading",
                "System.Threading.Tasks",
                "Orleans",
                "Orleans.Hosting",
                "Orleans.Runtime",
            }.Select(name => $"global using {name};")
        )
    );

    private static readonly MetadataReference[] References =
    [
        .. ((string)AppContext.GetData("TRUSTED_PLATFORM_ASSEMBLIES")!)
            .Split(Path.PathSeparator)
            .Select(file => MetadataReference.CreateFromFile(file)),
    ];

    /// <summary>The errors and warnings of the blocks taken as one program.</summary>
    public static string[] Faults(params IEnumerable<string> blocks)
    {
        CompilationUnitSyntax[] parts = [.. blocks.Select(block => SyntaxFactory.ParseCompilationUnit(block + "\n"))];
        MemberDeclarationSyntax[] members =
        [
            .. parts.SelectMany(part => part.Members).OrderBy(member => member is not GlobalStatementSyntax),
        ];
        IEnumerable<string> usings = parts.SelectMany(part => part.Usings).Select(directive => $"{directive}\n").Distinct();
        SyntaxTree program = CSharpSyntaxTree.ParseText(
            string.Concat(usings.Concat(members.Select(member => member.ToFullString())))
        );
        var options = new CSharpCompilationOptions(
            members is [GlobalStatementSyntax, ..] ? OutputKind.ConsoleApplication : OutputKind.DynamicallyLinkedLibrary,
            nullableContextOptions: NullableContextOptions.Enable
        );

        // The SDK also hides CS1701 and CS1702, which only say that a library was built for an earlier framework.
        return
        [
            .. parts
                .SelectMany(part => part.GetDiagnostics())
                .Concat(CSharpCompilation.Create("Snippet", [ImplicitUsings, program], References, options).GetDiagnostics())
                .Where(fault => fault.Severity >= DiagnosticSeverity.Warning && fault.Id is not ("CS1701" or "CS1702"))
                .Select(fault => $"{fault.Id}: {fault.GetMessage(System.Globalization.CultureInfo.InvariantCulture)}"),
        ];
    }

    /// <summary>Whether it is quoted from a sample or a test, which the solution compiles.</summary>
    public static bool IsExcerpt(string code) =>
        Directory
            .GetDirectories(Repository.Root)
            .Where(folder => Path.GetFileName(folder) is "samples" or "tests")
            .SelectMany(folder => Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories))
            .Any(file => Unindented(File.ReadAllText(file)).Contains(Unindented(code), StringComparison.Ordinal));

    private static string Unindented(string code) =>
        string.Join('\n', code.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries));
}
