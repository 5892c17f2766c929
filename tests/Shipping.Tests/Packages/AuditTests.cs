using System.IO.Compression;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace JabCluster.Shipping.Tests;

/// <summary>A project under the checkout's build settings, restored against advisories from a feed on loopback.</summary>
public sealed class AuditTests : IDisposable
{
    private readonly Scratch _scratch = new();

    [Theory]
    [InlineData("index.json", "NU1901", "NU1902", "NU1903", "NU1904")]
    [InlineData("missing.json", "NU1900")]
    public async Task An_advisory_or_a_failed_audit_is_a_warning_and_the_restore_succeeds(string index, params string[] codes)
    {
        await using WebApplication feed = await StartFeedAsync();
        WriteProject($"{feed.Urls.Single()}/{index}");

        string printed = await ChildProcess.RunAsync(
            Dotnet.Program,
            ["restore", "--disable-build-servers", "--tl:off"],
            new Dictionary<string, string>
            {
                ["NUGET_PACKAGES"] = _scratch.PathOf("cache"),
                ["NUGET_HTTP_CACHE_PATH"] = _scratch.PathOf("http-cache"),
                ["DOTNET_CLI_UI_LANGUAGE"] = "en",
            },
            _scratch.Folder
        );

        Assert.All(codes, code => Assert.Contains($"warning {code}", printed, StringComparison.Ordinal));
    }

    public void Dispose() => _scratch.Dispose();

    /// <summary>NuGet's VulnerabilityInfo resource, with one advisory of each severity on the package Flawed.</summary>
    private static async Task<WebApplication> StartFeedAsync()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore();
        WebApplication feed = builder.Build();
        Serve("index.json", url =>
            $$"""{ "version": "3.0.0", "resources": [{ "@id": "{{url}}/pages.json", "@type": "VulnerabilityInfo/6.7.0" }] }"""
        );
        Serve("pages.json", url => $$"""[{ "@name": "all", "@id": "{{url}}/all.json", "@updated": "2026-01-01T00:00:00Z" }]""");
        Serve("all.json", url =>
        {
            IEnumerable<string> advisories = Enumerable
                .Range(0, 4)
                .Select(severity => $$"""{ "url": "{{url}}/{{severity}}", "severity": {{severity}}, "versions": "[1.0.0]" }""");
            return $$"""{ "flawed": [{{string.Join(',', advisories)}}] }""";
        });
        await feed.StartAsync();
        return feed;

        void Serve(string name, Func<string, string> json) =>
            feed.MapGet(name, context => context.Response.WriteAsync(json(feed.Urls.Single())));
    }

    private void WriteProject(string auditSource)
    {
        File.Copy(Path.Combine(Repository.Root, "Directory.Build.props"), _scratch.PathOf("Directory.Build.props"));
        _scratch.Write(
            "App.csproj",
            """
            <Project Sdk="Microsoft.NET.Sdk">
              <ItemGroup><PackageReference Include="Flawed" Version="1.0.0" /></ItemGroup>
            </Project>
            """
        );
        _scratch.Write(
            "nuget.config",
            $"""
            <configuration>
              <packageSources><clear /><add key="own" value="." /></packageSources>
              <auditSources><clear /><add key="audit" value="{auditSource}" allowInsecureConnections="true" /></auditSources>
            </configuration>
            """
        );
        _scratch.Write(
            "package/Flawed.nuspec",
            """
            <package><metadata>
              <id>Flawed</id><version>1.0.0</version><authors>Test</authors><description>Empty</description>
            </metadata></package>
            """
        );
        ZipFile.CreateFromDirectory(_scratch.PathOf("package"), _scratch.PathOf("Flawed.1.0.0.nupkg"));
    }
}
