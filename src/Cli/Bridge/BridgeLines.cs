using System.Collections.Concurrent;
using System.Text;
using System.Text.Json;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>The lines between the bridge and its caller. The end of the input cancels whatever is running.</summary>
internal sealed class BridgeLines : IDisposable
{
    private readonly BlockingCollection<string> _read = [];
    private readonly CancellationTokenSource _ended = new();
    private readonly Stream _output = Console.OpenStandardOutput();
    private readonly Lock _writing = new();

    public BridgeLines()
    {
        // A plug-in that prints must not be taken for an answer.
        Console.SetOut(Console.Error);
        new Thread(ReadAll) { IsBackground = true }.Start();
    }

    public CancellationToken Ended => _ended.Token;

    /// <exception cref="OperationCanceledException">The caller has gone.</exception>
    public string Read() => _read.Take(Ended);

    /// <summary>Sends an object with one member.</summary>
    public void Send(string kind, object content) =>
        Send(kind, JsonSerializer.SerializeToUtf8Bytes(content, content.GetType(), JabJson.Options).AsSpan());

    public void Send(string kind, ReadOnlySpan<byte> json)
    {
        byte[] line = [.. Encoding.UTF8.GetBytes($"{{\"{kind}\":"), .. json, .. "}\n"u8];
        lock (_writing)
        {
            _output.Write(line);
            _output.Flush();
        }
    }

    public void Dispose()
    {
        _output.Dispose();
        _read.Dispose();
        _ended.Dispose();
    }

    private void ReadAll()
    {
        using var input = new StreamReader(Console.OpenStandardInput(), Encoding.UTF8);
        while (input.ReadLine() is string line)
        {
            _read.Add(line);
        }

        _ended.Cancel();
    }
}
