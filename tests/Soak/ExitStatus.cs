namespace JabCluster.Soak;

internal static class ExitStatus
{
    public const int Passed = 0;
    public const int Failed = 1;
    public const int CannotRun = 2;
    public const int Interrupted = 130;
}
