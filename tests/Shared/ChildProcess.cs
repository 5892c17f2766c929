using System.Collections.Concurrent;
using System.Diagnostics;

namespace JabCluster.Tests;

/// <summary>A program that a test started, with all that it printed. Disposing it kills it and its children.</summary>
internal sealed class ChildProcess : IDisposable
{
    private static readonly ConcurrentDictionary<ChildProcess, bool> Alive = [];

    private readonly Process _process;
    private readonly ConcurrentQueue<(bool IsError, string Text)> _lines = [];
    private readonly Task _reading;

    static ChildProcess() =>
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Alive.Keys.ToList().ForEach(child => child.Dispose());

    /// <param name="program">Its path.</param>
    /// <param name="arguments">Its arguments.</param>
    /// <param name="environment">Added to this process's own, less any settings of the product or its telemetry.</param>
    /// <param name="folder">Where it runs; by default the temporary folder.</param>
    public ChildProcess(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string>? environment = null,
        string? folder = null
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = folder ?? Path.GetTempPath(),
        };
        string[] foreign = ["JAB_", "OTEL_", "ASPNETCORE_", "PG", "HTTP_PROXY", "HTTPS_PROXY", "ALL_PROXY"];
        start
            .Environment.Keys.Where(name => foreign.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase)))
            .ToList()
            .ForEach(name => start.Environment.Remove(name));
        environment?.ToList().ForEach(setting => start.Environment[setting.Key] = setting.Value);
        _process = Process.Start(start)!;
        _process.StandardInput.Close();
        Alive[this] = true;
        _reading = Task.WhenAll(Collect(_process.StandardOutput, isError: false), Collect(_process.StandardError, isError: true));
    }

    public bool HasExited => _process.HasExited;

    /// <summary>Both streams, as their lines came.</summary>
    public IEnumerable<string> Lines => _lines.Select(line => line.Text);

    public string Output => string.Join('\n', _lines.Where(line => !line.IsError).Select(line => line.Text));

    public string Errors => string.Join('\n', _lines.Where(line => line.IsError).Select(line => line.Text));

    /// <summary>Runs a program that must succeed.</summary>
    /// <returns>Its standard output.</returns>
    public static async Task<string> RunAsync(
        string program,
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string>? environment = null,
        string? folder = null
    )
    {
        using var child = new ChildProcess(program, arguments, environment, folder);
        int status = await child.ExitAsync();
        Assert.True(status == 0, $"{program} ended with status {status}:\n{string.Join('\n', child.Lines)}");
        return child.Output;
    }

    /// <returns>Its exit status.</returns>
    public async Task<int> ExitAsync()
    {
        await Task.WhenAll(_process.WaitForExitAsync(), _reading).WaitAsync(Eventually.Limit);
        return _process.ExitCode;
    }

    /// <summary>Waits until a line holds the text.</summary>
    public async Task<string> LineAsync(string text)
    {
        await Eventually.TrueAsync(() => _reading.IsCompleted || Find() is not null, $"a line with '{text}'");
        return Find()
            ?? throw new InvalidOperationException($"The program ended without printing '{text}':\n{string.Join('\n', Lines)}");

        string? Find() => Lines.FirstOrDefault(line => line.Contains(text, StringComparison.Ordinal));
    }

    /// <param name="signal">Such as TERM, INT, STOP or CONT.</param>
    public Task SignalAsync(string signal) => RunAsync(Programs.Find("sh"), ["-c", $"kill -s {signal} {_process.Id}"]);

    /// <summary>kill -9.</summary>
    public void Kill() => _process.Kill();

    public void Dispose()
    {
        if (Alive.TryRemove(this, out _))
        {
            _process.Kill(entireProcessTree: true);
            _process.WaitForExit();
        }
    }

    // A read of a pipe blocks, so each has a thread of its own and leaves the pool to the tests.
    private Task Collect(StreamReader stream, bool isError) =>
        Task.Factory.StartNew(
            () =>
            {
                using StreamReader reader = stream;
                while (reader.ReadLine() is string line)
                {
                    _lines.Enqueue((isError, line));
                }
            },
            CancellationToken.None,
            TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
            TaskScheduler.Default
        );
}
