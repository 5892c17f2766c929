namespace JabCluster.Input;

/// <summary>The largest input that is read. Rows are limited by <see cref="ReadOptions.MaxRows"/>.</summary>
internal static class Limits
{
    public const int Columns = 16_384;
    public const int LineLength = 1_000_000;
    public const int WorkbookBytes = 128 << 20;
    public const long UnpackedWorkbookBytes = 512 << 20;

    public const long UnpackedGzipBytes = 16L << 30;

    /// <summary>How much of a pipe is held in memory so that it can be searched for tables.</summary>
    public const int HeldPipeBytes = 256 << 20;

    /// <summary>The most tables in a file, and the most stretches of text within one.</summary>
    public const int Tables = 100_000;

    /// <summary>The rows from which a table's layout is found.</summary>
    public const int SampleRows = 1000;
}
