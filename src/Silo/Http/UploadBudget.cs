using JabCluster.Contracts;
using JabCluster.Grains;

namespace JabCluster.Silo;

/// <summary>
/// The memory of the bodies that are arriving. A body counts for at most twice what has come of it, so a slow one holds up
/// nobody, and a caller with several under way may hold no more than is left for the others.
/// </summary>
internal sealed class UploadBudget(ServerOptions options)
{
    private const int FreeBytes = 1 << 20;
    private const int LeastReadBytes = 16 << 10;

    private readonly long _limit = Math.Max(options.Limits.MaxUploadBytes, 2L * options.Limits.MaxBodyBytes);
    private readonly Lock _gate = new();
    private readonly Dictionary<string, long> _held = [];

    /// <summary>Receives a whole body and keeps it counted while <paramref name="use"/> runs.</summary>
    /// <exception cref="JabClusterException">There is no room for it now.</exception>
    public async Task<T> ReceiveAsync<T>(HttpRequest request, Caller caller, Func<ArraySegment<byte>, Task<T>> use)
    {
        // One byte more lets the end of the body be seen, or Kestrel refuse what is over the limit.
        long most = (request.ContentLength ?? options.Limits.MaxBodyBytes) + 1;
        byte[] buffer = [];
        int filled = 0;
        try
        {
            while (true)
            {
                if (filled == buffer.Length)
                {
                    int larger = (int)Math.Min(Math.Max(2L * filled, LeastReadBytes), Math.Max(most, filled + 1));
                    buffer = Grow(caller, buffer, larger);
                }

                int read = await request.Body.ReadAsync(buffer.AsMemory(filled), request.HttpContext.RequestAborted);
                if (read == 0)
                {
                    return await use(new ArraySegment<byte>(buffer, 0, filled));
                }

                filled += read;
            }
        }
        finally
        {
            Count(caller, -Charge(buffer.Length));
        }
    }

    private static long Charge(int bytes) => Math.Max(0, bytes - FreeBytes);

    private byte[] Grow(Caller caller, byte[] buffer, int bytes)
    {
        long more = Charge(bytes) - Charge(buffer.Length);
        lock (_gate)
        {
            long left = _limit - _held.Values.Sum() - more;
            long own = _held.GetValueOrDefault(caller.Name);
            bool isOnlyUpload = own == Charge(buffer.Length);
            if (more > 0 && left < (isOnlyUpload ? 0 : own + more))
            {
                throw Problems.Unavailable(
                    "The server is receiving as much as it can hold. Try again shortly, or raise Jab:Limits:MaxUploadBytes."
                );
            }

            // The array is made before it is counted, so running out of memory leaves the count right.
            byte[] larger = GC.AllocateUninitializedArray<byte>(bytes);
            buffer.CopyTo(larger, 0);
            Count(caller, more);
            return larger;
        }
    }

    private void Count(Caller caller, long bytes)
    {
        lock (_gate)
        {
            _held[caller.Name] = _held.GetValueOrDefault(caller.Name) + bytes;
        }
    }
}
