using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JabCluster.Shipping.Tests;

public class FolderOrderTests
{
    // A folder may use those before it. The files beside the project file come last.
    private static readonly string[] Order =
    [
        "Diagnostics",
        "Kernel",
        "Randomness",
        "Planning",
        "Data",
        "Requests",
        "Results",
        "Jobs",
        "Models",
        "Schemes",
        "Expressions",
        "OwnCode",
        "Functionals",
        "Resampling",
        "Tallying",
        "Inversion",
        "Smoothing",
        "Inference",
        "Calibration",
        "Selectors",
        "Variances",
        "Comparing",
        "Analyses",
        "Campaigns",
        "",
    ];

    [Fact]
    public void Every_folder_has_a_place_in_the_order() =>
        Assert.All(CoreSources.Compilation.SyntaxTrees, file => Assert.Contains(CoreSources.FolderOf(file), Order));

    [Fact]
    public void A_folder_uses_only_those_before_it()
    {
        CSharpCompilation sources = CoreSources.With("Kernel/Wrong.cs", "class Wrong { JabCluster.Statistics.DataSet data; }");

        // The planted fault shows that names are resolved.
        Assert.Equal(
            "Wrong.cs uses DataSet of Data",
            string.Join('\n', sources.SyntaxTrees.SelectMany(file => BackwardUses(sources, file)).Distinct())
        );
    }

    private static IEnumerable<string> BackwardUses(CSharpCompilation sources, SyntaxTree file)
    {
        SemanticModel model = sources.GetSemanticModel(file);
        int rank = Array.IndexOf(Order, CoreSources.FolderOf(file));
        foreach (SimpleNameSyntax name in file.GetRoot().DescendantNodes().OfType<SimpleNameSyntax>())
        {
            ISymbol? symbol = model.GetSymbolInfo(name).Symbol;
            if (symbol is not (null or INamespaceSymbol) && symbol.Locations is [{ SourceTree: SyntaxTree home }, ..])
            {
                string folder = CoreSources.FolderOf(home);
                if (Array.IndexOf(Order, folder) > rank)
                {
                    yield return $"{Path.GetFileName(file.FilePath)} uses {symbol.Name} of {folder}";
                }
            }
        }
    }
}
