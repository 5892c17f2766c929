using System.Reflection;
using System.Text.Json.Serialization.Metadata;
using System.Text.RegularExpressions;
using JabCluster.Statistics;

namespace JabCluster.Cli.Tests;

/// <summary>
/// Holds docs/results.md to the JSON of results. Each of its tables names a type, and has that type's own fields.
/// </summary>
public sealed partial class ResultReferenceTests
{
    private static string Page => File.ReadAllText(Path.Combine(Repository.Root, "docs", "results.md"));

    private static JsonPolymorphismOptions Kinds => JabJson.Options.GetTypeInfo(typeof(JobResult)).PolymorphismOptions!;

    [Fact]
    public void The_page_lists_exactly_the_fields_of_every_result()
    {
        string[] real =
        [
            $"{nameof(JobResult)}.{Kinds.TypeDiscriminatorPropertyName}",
            .. Kinds.DerivedTypes.SelectMany(kind => FieldsWithin(kind.DerivedType)).Distinct(),
        ];
        string[] listed =
        [
            .. from table in Table().Matches(Page)
            from cell in table.Groups["fields"].Captures
            from field in Code().Matches(cell.Value)
            select $"{table.Groups["type"]}.{field.Groups[1]}",
        ];

        Assert.False(real.Except(listed).Any(), $"The page lacks {string.Join(", ", real.Except(listed))}.");
        Assert.False(listed.Except(real).Any(), $"No result has {string.Join(", ", listed.Except(real))}.");
        Assert.Distinct(listed);
    }

    [Fact]
    public void Every_kind_has_a_section() =>
        Assert.All(Kinds.DerivedTypes, kind =>
            Assert.Contains($"\n## `{kind.TypeDiscriminator}`\n", Page, StringComparison.Ordinal)
        );

    private static IEnumerable<string> FieldsWithin(Type type)
    {
        JsonTypeInfo info = JabJson.Options.GetTypeInfo(Nullable.GetUnderlyingType(type) ?? type);
        if (info.ElementType is Type element)
        {
            return FieldsWithin(element);
        }

        // An ignored property is listed too, but has no getter.
        return info
            .Properties.Where(field => field.Get is not null)
            .SelectMany(field =>
                FieldsWithin(field.PropertyType)
                    .Prepend($"{((MemberInfo)field.AttributeProvider!).DeclaringType!.Name}.{field.Name}")
            );
    }

    [GeneratedRegex(@"^\| Field of `(?<type>\w+)` \|.*\n\|-.*\n(?:\|(?<fields>[^|\n]*)\|.*\n)+", RegexOptions.Multiline)]
    private static partial Regex Table();

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Code();
}
