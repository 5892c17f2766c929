namespace JabCluster.Input;

/// <summary>The largest input that is read. Rows are limited by <see cref="ReadOptions.MaxRows"/>.</summary>
internal static class Limits
{
    public const int Columns = 16_384;
    public const int LineLength = 1_000_000;
    public const int WorkbookBytes = 128 << 20;
    public const long UnpackedWorkbookBytes = 512 << 20;

    /// <summary>The rows from which a table's layout is found.</summary>
    public const int SampleRows = 1000;
}
