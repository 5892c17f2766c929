using System.Text.Json.Nodes;

namespace JabCluster.Shipping.Tests;

/// <summary>
/// An empty folder outside the checkout, whose NuGet sees the built packages and reads the user's cache but never writes to it.
/// </summary>
internal sealed class Consumer : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Release _release;
    private readonly string _userCache;

    private Consumer(Release release, string packages, string userCache)
    {
        (_release, _userCache) = (release, userCache);
        _scratch.Write(
            "nuget.config",
            $"""
            <configuration>
              <packageSources><clear /><add key="built" value="{packages}" /></packageSources>
              <fallbackPackageFolders><add key="user" value="{userCache}" /></fallbackPackageFolders>
            </configuration>
            """
        );
    }

    public string Folder => _scratch.Folder;

    public static async Task<Consumer> CreateAsync(Release release)
    {
        string packages = await release.PackagesAsync();
        string listed = await release.Dotnet.RunAsync(
            packages,
            ["nuget", "locals", "global-packages", "--list", "--force-english-output"]
        );
        return new Consumer(release, packages, listed[(listed.IndexOf(": ", StringComparison.Ordinal) + 2)..].Trim());
    }

    /// <returns>The path of the installed command.</returns>
    public async Task<string> InstallToolAsync()
    {
        await DotnetAsync("tool", "install", "JabCluster.Cli", "--tool-path", "tools", "--version", _release.PackageVersion);
        return _scratch.PathOf("tools/jab");
    }

    /// <summary>Builds a new console project from the first C# block of the package's README.</summary>
    /// <returns>The program, and every package that it came to depend on.</returns>
    public async Task<(string Program, string[] Packages)> BuildReadmeAsync(string package)
    {
        await DotnetAsync("new", "console", "--output", "app", "--no-restore", "--no-update-check");
        await DotnetAsync("add", "app", "package", package, "--version", _release.PackageVersion, "--no-restore");
        _scratch.Write("app/Program.cs", new Page($"src/{package.Split('.')[1]}/README.md").Snippets.First().Code);
        await DotnetAsync("build", "app", "--output", "built", "-warnaserror");
        JsonNode assets = JsonNode.Parse(await File.ReadAllTextAsync(_scratch.PathOf("app/obj/project.assets.json")))!;
        return (
            _scratch.PathOf("built/app.dll"),
            [.. assets["libraries"]!.AsObject().Select(library => library.Key.Split('/')[0])]
        );
    }

    public void Dispose() => _scratch.Dispose();

    private async Task DotnetAsync(params string[] arguments)
    {
        await _release.Dotnet.RunAsync(Folder, arguments, packageCache: _scratch.PathOf("cache"));
        Assert.DoesNotContain(Directory.GetDirectories(_userCache, "jabcluster.*"), package =>
            Directory.Exists(Path.Combine(package, _release.PackageVersion))
        );
    }
}
