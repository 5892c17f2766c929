using System.IO.Compression;
using System.Xml.Linq;

namespace JabCluster.Shipping.Tests;

[Collection<SharedRelease>]
public class PackageTests(Release release)
{
    [Fact]
    public async Task Packing_gives_these_packages_and_no_other()
    {
        IEnumerable<string> files = Directory
            .GetFiles(await release.PackagesAsync())
            .Select(file => Path.GetFileName(file).Replace($".{release.PackageVersion}.nupkg", "", StringComparison.Ordinal));

        Assert.Equal(
            [
                "JabCluster.Cli",
                "JabCluster.Client",
                "JabCluster.Contracts",
                "JabCluster.Grains",
                "JabCluster.Input",
                "JabCluster.Reports",
                "JabCluster.Silo",
                "JabCluster.Statistics",
            ],
            files.Order(StringComparer.Ordinal)
        );
    }

    [Theory]
    [InlineData("JabCluster.Statistics", "lib/net10.0/JabCluster.Statistics.xml", null)]
    [InlineData("JabCluster.Contracts", "lib/net10.0/JabCluster.Contracts.xml", "JabCluster.Statistics")]
    [InlineData("JabCluster.Client", "lib/net10.0/JabCluster.Client.xml", "JabCluster.Contracts")]
    [InlineData("JabCluster.Cli", "tools/net10.0/any/jab.dll", null)]
    public async Task A_package_holds_its_documents_and_pins_its_sibling(string id, string file, string? sibling)
    {
        using ZipArchive package = ZipFile.OpenRead(
            Path.Combine(await release.PackagesAsync(), $"{id}.{release.PackageVersion}.nupkg")
        );
        XElement[] facts = [.. XDocument.Load(package.GetEntry($"{id}.nuspec")!.Open()).Descendants()];
        using var readme = new StreamReader(
            package.GetEntry(facts.Single(fact => fact.Name.LocalName == "readme").Value)!.Open()
        );

        Assert.Equal($"# {id}", await readme.ReadLineAsync());
        Assert.NotNull(package.GetEntry(file));
        Assert.Equal("MIT", facts.Single(fact => fact.Name.LocalName == "license").Value);
        Assert.Equal(
            sibling is null ? [] : [$"{sibling} [{release.PackageVersion}]"],
            facts
                .Where(fact => fact.Name.LocalName == "dependency")
                .Select(fact => $"{fact.Attribute("id")!.Value} {fact.Attribute("version")!.Value}")
                .Where(need => need.StartsWith("JabCluster", StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task The_installed_tool_runs_the_main_job_and_serves_a_new_client_project()
    {
        using Consumer consumer = await Consumer.CreateAsync(release);
        string jab = await consumer.InstallToolAsync();
        File.Copy(Repository.DataFile("sunspots.csv"), Path.Combine(consumer.Folder, "sunspots.csv"));

        JobResult result = JabJson.ReadResult(
            await ChildProcess.RunAsync(
                jab,
                ["run", "sunspots.csv", "--json", "--report", "report.html"],
                folder: consumer.Folder
            )
        );

        Answers.AssertSameNumbers(
            Answers.InProcess(new RunRequest(), DataSet.Of(Repository.Column("sunspots.csv", "sunspots"))),
            result
        );
        Assert.Contains(
            "<svg",
            await File.ReadAllTextAsync(Path.Combine(consumer.Folder, "report.html")),
            StringComparison.Ordinal
        );

        (string program, string[] packages) = await consumer.BuildReadmeAsync("JabCluster.Client");
        using SiloProcess server = await SiloProcess.StartAsync(
            jab,
            new Dictionary<string, string>(),
            arguments: ["serve", "--data", Path.Combine(consumer.Folder, "jobs")]
        );

        Assert.Equal(ReadmeAnswer(), await RunAsync(program, server.Url.ToString()));
        Assert.Equal(
            ["JabCluster.Client", "JabCluster.Contracts", "JabCluster.Statistics"],
            packages.Where(package => package.StartsWith("JabCluster", StringComparison.Ordinal))
        );
        Assert.All(["Orleans.Runtime", "Orleans.Server", "OpenTelemetry", "Npgsql", "Sqlite", "Redis"], part =>
            Assert.DoesNotContain(packages, package => package.Contains(part, StringComparison.Ordinal))
        );
    }

    [Fact]
    public async Task A_custom_silo_needs_only_the_silo_package()
    {
        using Consumer consumer = await Consumer.CreateAsync(release);
        (string program, _) = await consumer.BuildReadmeAsync("JabCluster.Silo");
        using SiloProcess server = await SiloProcess.StartAsync(
            Dotnet.Program,
            new Dictionary<string, string> { ["Jab__Data"] = Path.Combine(consumer.Folder, "jobs") },
            arguments: [program]
        );
        using var client = JabClient.OverHttp(server.Url);

        JobResult result = await client.RunAsync(Answers.TinyRequest(1000), Answers.Tiny);

        Answers.AssertSameNumbers(Answers.InProcess(Answers.TinyRequest(1000), Answers.Tiny), result);
    }

    [Fact]
    public async Task A_new_project_needs_only_the_statistics_package()
    {
        using Consumer consumer = await Consumer.CreateAsync(release);

        (string program, string[] packages) = await consumer.BuildReadmeAsync("JabCluster.Statistics");

        Assert.StartsWith(ReadmeAnswer(), await RunAsync(program), StringComparison.Ordinal);
        Assert.Equal(["JabCluster.Statistics", "MathNet.Numerics"], packages);
    }

    private static Task<string> RunAsync(params string[] command) =>
        ChildProcess.RunAsync(Dotnet.Program, command, new Dictionary<string, string> { ["LC_ALL"] = "C" });

    /// <summary>The first line that both READMEs' programs print.</summary>
    private static string ReadmeAnswer()
    {
        double[] series = [.. Enumerable.Range(0, 200).Select(t => Math.Sin(t * t / 7.0))];
        return $"mean {series.Average():F4}, standard error "
            + $"{Jab.Run(DataSet.Of(series), new RunRequest { Replicates = 200_000 }).Estimates[0].StandardError:F4}";
    }
}
