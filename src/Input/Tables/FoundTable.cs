namespace JabCluster.Input;

/// <summary>Where one table lies among a file's other text.</summary>
/// <param name="firstLine">Its heading, or the comments above it, or its first row.</param>
/// <param name="names">Its columns' names; empty if it has none.</param>
/// <param name="first">Its first row.</param>
internal sealed class FoundTable(long firstLine, string[] names, RowShape first)
{
    private double? _lastStep;

    public long FirstLine => firstLine;

    public long LastLine { get; private set; }

    public string[] Names => names;

    public int Width { get; } = Math.Max(names.Length, first.Extent);

    /// <summary>The first column in use, which in a sheet may not be the first.</summary>
    public int KeyColumn => first.KeyColumn;

    public long Rows { get; private set; }

    /// <summary>The number that the last row starts with, such as a step or a year.</summary>
    public double? LastKey { get; private set; }

    /// <summary>The stretches of other text between its rows, in order.</summary>
    public List<(long First, long Last)> Interruptions { get; } = [];

    public void AddRow(long line, double? key) => (LastLine, Rows, _lastStep, LastKey) = (line, Rows + 1, key - LastKey, key);

    /// <summary>Whether a row with this key would be the next step, as on a new page of the same table.</summary>
    public bool GoesOnWith(double? key) =>
        Width > 1 && _lastStep > 0 && Math.Abs((key - LastKey - _lastStep) ?? double.NaN) < 1e-6 * _lastStep;
}
