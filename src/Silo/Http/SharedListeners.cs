using System.Net;
using System.Threading.Channels;
using JabCluster.Grains;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Server.Kestrel.Transport.Sockets;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Options;

namespace JabCluster.Silo;

/// <summary>
/// The HTTP sockets of a process, which outlive each server in it. A silo that rejoins takes them over from the one before,
/// so no connection is refused meanwhile.
/// </summary>
internal sealed class SharedListeners : IAsyncDisposable
{
    private readonly SocketTransportFactory _sockets = new(
        Options.Create(new SocketTransportOptions()),
        NullLoggerFactory.Instance
    );
    private readonly Dictionary<string, OpenSocket> _open = [];

    /// <param name="check">Sees every address before it is listened on, and throws to refuse it.</param>
    public IConnectionListenerFactory Lend(Action<EndPoint> check) => new Lender(this, check);

    /// <summary>Refuses new connections. Those that are open go on.</summary>
    public async Task UnbindAsync()
    {
        foreach (OpenSocket socket in _open.Values)
        {
            await socket.UnbindAsync();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await UnbindAsync();
        foreach (OpenSocket socket in _open.Values)
        {
            await socket.Listener.DisposeAsync();
        }

        _open.Clear();
    }

    private async ValueTask<IConnectionListener> BorrowAsync(
        EndPoint endpoint,
        HashSet<string> borrowed,
        CancellationToken cancellation
    )
    {
        // Several endpoints may each ask for any free port; the nth of them takes over the nth socket.
        for (int repeat = 0; ; repeat++)
        {
            string key = $"{endpoint} {repeat}";
            if (!_open.TryGetValue(key, out OpenSocket? socket))
            {
                _open[key] = socket = new OpenSocket(await _sockets.BindAsync(endpoint, cancellation));
            }

            if (borrowed.Add(key))
            {
                return new Loan(socket);
            }
        }
    }

    private sealed class Lender(SharedListeners owner, Action<EndPoint> check) : IConnectionListenerFactory
    {
        private readonly HashSet<string> _borrowed = [];

        public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default)
        {
            check(endpoint);
            return owner.BorrowAsync(endpoint, _borrowed, cancellationToken);
        }
    }

    /// <summary>Connections pass through a channel, since cancelling a socket's own accept could drop one.</summary>
    private sealed class OpenSocket
    {
        private readonly Task _accepting;

        public OpenSocket(IConnectionListener listener)
        {
            Listener = listener;
            _accepting = Background.Run(AcceptAsync);
        }

        public IConnectionListener Listener { get; }

        public Channel<ConnectionContext> Accepted { get; } = Channel.CreateUnbounded<ConnectionContext>();

        public async Task UnbindAsync()
        {
            await Listener.UnbindAsync();
            await _accepting;
            while (Accepted.Reader.TryRead(out ConnectionContext? unserved))
            {
                unserved.Abort();
            }
        }

        private async Task AcceptAsync()
        {
            while (await Listener.AcceptAsync() is ConnectionContext connection)
            {
                Accepted.Writer.TryWrite(connection);
            }
        }
    }

    private sealed class Loan(OpenSocket socket) : IConnectionListener
    {
        private readonly CancellationTokenSource _returned = new();

        public EndPoint EndPoint => socket.Listener.EndPoint;

        public async ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default)
        {
            try
            {
                return await socket.Accepted.Reader.ReadAsync(_returned.Token);
            }
            catch (Exception problem) when (problem is OperationCanceledException or ObjectDisposedException)
            {
                return null;
            }
        }

        public async ValueTask UnbindAsync(CancellationToken cancellationToken = default) => await _returned.CancelAsync();

        public ValueTask DisposeAsync()
        {
            _returned.Dispose();
            return ValueTask.CompletedTask;
        }
    }
}
