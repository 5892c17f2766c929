namespace JabCluster.Shipping.Tests;

/// <summary>The dotnet command with a compiler server of its own, which speeds builds up and ends with the tests.</summary>
internal sealed class Dotnet : IDisposable
{
    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(10);

    private readonly Dictionary<string, string> _environment = new()
    {
        ["SharedCompilationId"] = $"jab-test-{Guid.NewGuid():N}",
        ["MSBUILDDISABLENODEREUSE"] = "1",
        ["DOTNET_CLI_USE_MSBUILD_SERVER"] = "0",
        ["DOTNET_TieredPGO"] = "0",

        // The solution's own build has done both.
        ["RunAnalyzers"] = "false",
        ["NuGetAudit"] = "false",
    };

    private readonly ChildProcess _compiler;

    public Dotnet() =>
        _compiler = new ChildProcess(
            Program,
            [Build.CompilerServer, $"-pipename:{_environment["SharedCompilationId"]}"],
            _environment
        );

    public static string Program => Programs.Find("dotnet");

    /// <summary>Runs a command that must succeed.</summary>
    /// <param name="folder">Where it runs.</param>
    /// <param name="arguments">Its arguments.</param>
    /// <param name="packageCache">Where NuGet puts packages. Default: the user's cache.</param>
    /// <returns>Its standard output.</returns>
    public async Task<string> RunAsync(string folder, string[] arguments, string? packageCache = null)
    {
        Dictionary<string, string> environment = packageCache is null
            ? _environment
            : new(_environment) { ["NUGET_PACKAGES"] = packageCache };
        using var command = new ChildProcess(Program, arguments, environment, folder);

        // A build on a busy machine outlasts the usual wait.
        using var patience = new CancellationTokenSource(Limit);
        while (!command.HasExited)
        {
            await Task.Delay(100, patience.Token);
        }

        Assert.True(
            await command.ExitAsync() == 0,
            $"dotnet {string.Join(' ', arguments)} failed:\n{string.Join('\n', command.Lines)}"
        );
        return command.Output;
    }

    public void Dispose()
    {
        _compiler.Dispose();

        // The server's socket.
        File.Delete($"/tmp/{_environment["SharedCompilationId"]}");
    }
}
