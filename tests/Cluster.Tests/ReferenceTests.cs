using System.Text.Json;
using System.Xml.Linq;

namespace JabCluster.Cluster.Tests;

public sealed class ReferenceTests
{
    private static readonly Dictionary<string, string[]> MayReference = new()
    {
        ["Statistics"] = [],
        ["Input"] = ["Statistics"],
        ["Reports"] = ["Statistics"],
        ["Contracts"] = ["Statistics"],
        ["Client"] = ["Statistics", "Contracts"],
        ["Grains"] = ["Statistics", "Contracts"],
        ["Silo"] = ["Statistics", "Input", "Reports", "Contracts", "Grains"],
        ["Cli"] = ["Statistics", "Input", "Reports", "Contracts", "Client", "Silo"],
    };

    [Fact]
    public void Project_references_point_one_way_towards_Statistics()
    {
        string[] projects = Directory.GetFiles(Path.Combine(Repository.Root, "src"), "*.csproj", SearchOption.AllDirectories);

        Assert.Equal(MayReference.Keys.Order(), projects.Select(Path.GetFileNameWithoutExtension).Order());
        Assert.Empty(
            from project in projects
            from reference in XDocument.Load(project).Descendants("ProjectReference")
            let edge = (
                From: Path.GetFileNameWithoutExtension(project),
                To: Path.GetFileNameWithoutExtension(reference.Attribute("Include")!.Value.Replace('\\', '/'))
            )
            where !MayReference[edge.From].Contains(edge.To)
            select edge
        );
    }

    [Fact]
    public void The_client_does_not_pull_in_the_server()
    {
        string[] server =
        [
            "JabCluster.Grains",
            "JabCluster.Silo",
            "Microsoft.Orleans.Runtime",
            "Microsoft.AspNetCore.App",
            "Npgsql",
            "Microsoft.Data.Sqlite",
            "StackExchange.Redis",
        ];

        Assert.Subset(Dependencies("Cli").ToHashSet(), server.ToHashSet());
        Assert.Empty(Dependencies("Client").Intersect(server));
    }

    [Fact]
    public void Statistics_knows_nothing_of_Orleans_or_hosting() =>
        Assert.Equal(["MathNet.Numerics", "Microsoft.NETCore.App"], Dependencies("Statistics").Order());

    /// <summary>All the packages, projects and frameworks that a restore gave the project, however indirectly.</summary>
    private static string[] Dependencies(string project)
    {
        var assets = JsonElement.Parse(
            File.ReadAllBytes(Path.Combine(Repository.Root, "artifacts", "obj", project, "project.assets.json"))
        );
        IEnumerable<JsonProperty> libraries = assets
            .GetProperty("targets")
            .EnumerateObject()
            .First()
            .Value.EnumerateObject()
            .Where(library => library.Value.TryGetProperty("compile", out _));
        return
        [
            .. libraries.Select(library => library.Name.Split('/')[0]),
            .. libraries.SelectMany(library =>
                library.Value.TryGetProperty("frameworkReferences", out JsonElement names)
                    ? names.EnumerateArray().Select(name => name.GetString()!)
                    : []
            ),
            .. assets
                .GetProperty("project")
                .GetProperty("frameworks")
                .EnumerateObject()
                .First()
                .Value.GetProperty("frameworkReferences")
                .EnumerateObject()
                .Select(framework => framework.Name),
        ];
    }
}
