using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace JabCluster.Shipping.Tests;

/// <summary>
/// A default arm would give a case that is added later some other case's number, and the compiler would not say so.
/// </summary>
public class DefaultArmTests
{
    [Fact]
    public void No_default_arm_stands_for_a_named_case()
    {
        SyntaxTree planted = CSharpSyntaxTree.ParseText(
            "class Wrong { int Of(JabCluster.Statistics.Side side) => side switch { 0 => 1, _ => 2 }; }",
            path: "Wrong.cs",
            cancellationToken: TestContext.Current.CancellationToken
        );
        CSharpCompilation sources = CoreSources.Product.AddSyntaxTrees(planted);

        string found = string.Join('\n', sources.SyntaxTrees.SelectMany(file => DefaultArms(sources.GetSemanticModel(file))));

        Assert.True(found == "Wrong.cs:1 Side", found);
    }

    private static IEnumerable<string> DefaultArms(SemanticModel model)
    {
        foreach (SyntaxNode node in model.SyntaxTree.GetRoot().DescendantNodes())
        {
            ExpressionSyntax? subject = node switch
            {
                SwitchExpressionArmSyntax
                {
                    Pattern: DiscardPatternSyntax,
                    WhenClause: null,
                    Expression: not ThrowExpressionSyntax,
                    Parent: SwitchExpressionSyntax parent
                } => parent.GoverningExpression,
                DefaultSwitchLabelSyntax
                {
                    Parent: SwitchSectionSyntax { Statements: not [ThrowStatementSyntax], Parent: SwitchStatementSyntax parent }
                } => parent.Expression,
                _ => null,
            };
            if (subject is not null && NamedCases(model.GetTypeInfo(subject).Type) is string type)
            {
                int line = node.GetLocation().GetLineSpan().StartLinePosition.Line + 1;
                yield return $"{Path.GetFileName(model.SyntaxTree.FilePath)}:{line} {type}";
            }
        }
    }

    /// <summary>The name of one of the product's enumerations or families of types; null for any other type.</summary>
    private static string? NamedCases(ITypeSymbol? type)
    {
        if (type is INamedTypeSymbol { Name: "Nullable", TypeArguments: [ITypeSymbol inner] })
        {
            type = inner;
        }

        return type is { Locations: [{ IsInSource: true }, ..] } and ({ TypeKind: TypeKind.Enum } or { IsAbstract: true })
            ? type.Name
            : null;
    }
}
