namespace JabCluster.Grains;

internal static class Background
{
    /// <summary>
    /// Starts a loop off the grain's scheduler, without the trace or request context of the call that happened to start it.
    /// </summary>
    public static Task Run(Func<Task> loop)
    {
        using (ExecutionContext.SuppressFlow())
        {
            return Task.Run(loop);
        }
    }
}
