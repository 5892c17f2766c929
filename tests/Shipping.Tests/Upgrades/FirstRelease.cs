using System.IO.Compression;

namespace JabCluster.Shipping.Tests;

/// <summary>The command of release 0.1, built once from the repository's history. It holds the server too.</summary>
public sealed class FirstRelease : IDisposable
{
    internal const string Commit = "2aec3e4";

    private readonly Scratch _scratch = new();
    private readonly Lazy<Task<string>> _command;

    public FirstRelease() => _command = new(BuildAsync);

    /// <summary>Without the history the test is skipped, or under CI=true fails.</summary>
    internal static async Task<string> GitAsync(params string[] arguments)
    {
        using var check = new ChildProcess(Programs.Find("git"), ["cat-file", "-e", Commit], folder: Repository.Root);
        bool isMissing = await check.ExitAsync() != 0;
        const string Reason = $"This copy lacks commit {Commit}. Clone the repository with its history.";
        Assert.False(isMissing && Environment.GetEnvironmentVariable("CI") == "true", Reason);
        Assert.SkipWhen(isMissing, Reason);
        return await ChildProcess.RunAsync(Programs.Find("git"), arguments, folder: Repository.Root);
    }

    internal Task<string> CommandAsync() => _command.Value;

    internal async Task<SiloProcess> ServeAsync(IReadOnlyDictionary<string, string> settings) =>
        await SiloProcess.StartAsync(await CommandAsync(), settings, arguments: ["serve"]);

    public void Dispose() => _scratch.Dispose();

    private async Task<string> BuildAsync()
    {
        string archive = _scratch.PathOf("sources.zip");
        await GitAsync("archive", "--output", archive, Commit);
        await ZipFile.ExtractToDirectoryAsync(archive, _scratch.PathOf("sources"));
        using var dotnet = new Dotnet();
        await dotnet.RunAsync(_scratch.PathOf("sources"), ["build", "src/Cli"]);
        return _scratch.PathOf("sources/artifacts/bin/Cli/debug/jab");
    }
}

/// <summary>Tests that share the <see cref="FirstRelease"/>. They run alone, so that no build starves a silo.</summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class SharedFirstRelease : ICollectionFixture<FirstRelease>;
