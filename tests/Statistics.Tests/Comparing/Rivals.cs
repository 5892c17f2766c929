namespace JabCluster.Statistics.Tests;

internal static class Rivals
{
    public static CompareRequest Blocks { get; } =
        new()
        {
            Better = Better.Lower,
            Calibrate = false,
            Scheme = Scheme.Circular,
            BlockLength = 5,
            Replicates = 999,
        };

    public static CompareRequest Calibrated { get; } = new() { Better = Better.Lower, Replicates = 999 };

    /// <summary>Independent autoregressions, named c0, c1 and so on, each a little higher than the one before.</summary>
    public static DataSet Of(int columns, int rows = 120, double coefficient = 0.4, double step = 0.03, int seed = 0) =>
        new([
            .. Enumerable
                .Range(0, columns)
                .Select(column => new DataColumn(
                    $"c{column}",
                    Array.ConvertAll(Series.Autoregressive(rows, coefficient, (1000 * seed) + column + 1), x =>
                        x + (step * ((column + 3) % columns))
                    )
                )),
        ]);

    public static DataSet Plus(this DataSet data, string name, IEnumerable<double> values) =>
        new([.. data.Columns, new DataColumn(name, values.ToArray())]);

    public static CompareResult Compare(this DataSet data, CompareRequest request) => (CompareResult)data.Execute(request);
}
