using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace JabCluster.Cluster.Tests;

/// <summary>
/// Passes loopback connections on until the clients have sent so many bytes, and then passes nothing more while keeping them
/// open. To the server that is a client frozen at that byte.
/// </summary>
internal sealed class StallingProxy : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentBag<TcpClient> _connections = [];
    private readonly ConcurrentQueue<long> _pauses = [];
    private readonly TaskCompletionSource _stalled = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _sent;
    private long _limit = long.MaxValue;

    public StallingProxy(int serverPort)
    {
        _listener.Start();
        AcceptAsync(serverPort).Ignore();
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public Task Stalled => _stalled.Task;

    /// <summary>The counts of bytes sent at which the server answered: the ends of the client's statements.</summary>
    public long[] Pauses => [.. _pauses.Distinct()];

    /// <summary>Starts the count again.</summary>
    public void StallAfter(long bytes)
    {
        (_sent, _limit) = (0, bytes);
        _pauses.Clear();
    }

    public void Dispose()
    {
        _listener.Dispose();
        _connections.ToList().ForEach(connection => connection.Dispose());
    }

    private async Task AcceptAsync(int serverPort)
    {
        while (true)
        {
            TcpClient client = await _listener.AcceptTcpClientAsync();
            var server = new TcpClient { NoDelay = true };
            _connections.Add(client);
            _connections.Add(server);
            await server.ConnectAsync(IPAddress.Loopback, serverPort);
            SendAsync(client.GetStream(), server.GetStream()).Ignore();
            AnswerAsync(server.GetStream(), client.GetStream()).Ignore();
        }
    }

    private async Task SendAsync(Stream client, Stream server)
    {
        byte[] buffer = new byte[1 << 16];
        while (await client.ReadAsync(buffer) is int read and > 0)
        {
            int passed = (int)Math.Min(read, _limit - _sent);
            _sent += passed;
            await server.WriteAsync(buffer.AsMemory(0, passed));
            if (passed < read)
            {
                _stalled.TrySetResult();
                return;
            }
        }
    }

    private async Task AnswerAsync(Stream server, Stream client)
    {
        byte[] buffer = new byte[1 << 16];
        while (await server.ReadAsync(buffer) is int read and > 0)
        {
            _pauses.Enqueue(_sent);
            await client.WriteAsync(buffer.AsMemory(0, read));
        }
    }
}
