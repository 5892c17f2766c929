namespace JabCluster.Input;

/// <summary>The cells that the user says are gaps.</summary>
internal sealed class MissingCodes(IReadOnlyList<string> codes)
{
    private readonly string[] _texts = [.. codes.Select(code => code.Trim())];
    private readonly double[] _numbers = [.. codes.Select(code => NumberText.ValueOf(code.Trim())).OfType<double>()];

    public bool Match(ReadOnlySpan<char> cell) => _texts.Length > 0 && CellText.IsOneOf(cell, _texts);

    public bool Match(double value) => _numbers.Length > 0 && _numbers.AsSpan().Contains(value);
}
