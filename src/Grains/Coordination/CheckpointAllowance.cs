namespace JabCluster.Grains;

/// <summary>Spaces a job's large checkpoints out, so that on average they write no more than a set rate.</summary>
internal sealed class CheckpointAllowance(double bytesPerSecond, TimeProvider time)
{
    // What may be saved up, and what a job starts with: a short job checkpoints at the full pace.
    private const double SecondsSavedUp = 240;

    private double _bytes = bytesPerSecond * SecondsSavedUp;
    private long _countedAt = time.GetTimestamp();

    /// <summary>
    /// A checkpoint's size is known only once it is made, so each may overdraw and the next waits for the debt.
    /// </summary>
    public bool AllowsAnother => Balance >= 0;

    private double Balance =>
        Math.Min(bytesPerSecond * SecondsSavedUp, _bytes + (time.GetElapsedTime(_countedAt).TotalSeconds * bytesPerSecond));

    public void Spend(long bytes) => (_bytes, _countedAt) = (Balance - bytes, time.GetTimestamp());
}
