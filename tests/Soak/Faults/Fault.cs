namespace JabCluster.Soak;

/// <summary>A fault that has happened, with its times on the run's clock.</summary>
/// <param name="Kind">What was done.</param>
/// <param name="Start">When.</param>
/// <param name="End">When it was undone: the process was started again or thawed, or the packets were let through.</param>
/// <param name="Whole">When all silos were next ready and in one cluster.</param>
/// <param name="ExitSeconds">From SIGTERM to the exit.</param>
internal sealed record Fault(FaultKind Kind, double Start, double End, double Whole, double? ExitSeconds)
{
    /// <summary>A stall that begins this long after the cluster is whole is still put down to the fault.</summary>
    public const double AftermathSeconds = 10;

    public bool Explains(Gap gap) => gap.To > Start && gap.From < Whole + AftermathSeconds;
}
