namespace JabCluster.Grains;

internal static class Turns
{
    /// <summary>Waits for a place, and keeps it until <paramref name="work"/> has ended.</summary>
    public static async Task<T> HoldAsync<T>(this SemaphoreSlim places, Func<Task<T>> work)
    {
        await places.WaitAsync();
        try
        {
            return await work();
        }
        finally
        {
            places.Release();
        }
    }
}
