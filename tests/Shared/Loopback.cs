using System.Net;
using System.Net.Sockets;

namespace JabCluster.Tests;

internal static class Loopback
{
    // Below the ports that the system gives to outgoing connections, so none is taken while its server starts or restarts.
    private static int s_last = 12_000 + (Environment.ProcessId % 90 * 200);

    /// <summary>The first of so many consecutive free ports, none of which this process has been given before.</summary>
    public static int FreePort(int count = 1)
    {
        while (true)
        {
            int first = Interlocked.Add(ref s_last, count) - count + 1;
            if (Enumerable.Range(first, count).All(IsFree))
            {
                return first;
            }
        }
    }

    private static bool IsFree(int port)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
