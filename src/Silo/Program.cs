namespace JabCluster.Silo;

internal static class Program
{
    private static Task<int> Main(string[] args) => JabServer.RunProgramAsync(args);
}
