namespace JabCluster.Statistics.Tests;

/// <summary>A statistic of rows written plainly, with its influence function where it is studentized.</summary>
internal sealed record PlainStatistic(Func<double[][], double> Value, Func<double[][], Func<double[], double>>? Influence = null)
{
    public static PlainStatistic Named(string name) =>
        name switch
        {
            "mean" => new(rows => Mean(rows), rows => Linear(1, -Mean(rows))),
            "variance" => new(Variance, rows => SquaredDistance(Mean(rows), Variance(rows))),
            "ratio" => new(Ratio, rows => Linear(1 / Mean(rows, 1), 0, -Ratio(rows) / Mean(rows, 1))),
            "gini-difference" => new(Gini, rows => MeanDistance(rows, Gini(rows))),
            "median" => new(rows => Median([.. rows.Select(row => row[0]).Order()])),
            _ => throw new ArgumentException(name),
        };

    private static double Mean(double[][] rows, int column = 0) => rows.Average(row => row[column]);

    private static double Variance(double[][] rows) => rows.Average(SquaredDistance(Mean(rows), 0));

    private static double Ratio(double[][] rows) => Mean(rows) / Mean(rows, 1);

    private static double Gini(double[][] rows) => rows.Average(MeanDistance(rows, 0)) / 2;

    private static double Median(double[] sorted) => (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;

    private static Func<double[], double> Linear(double first, double constant, double last = 0) =>
        row => (first * row[0]) + constant + (last * row[^1]);

    private static Func<double[], double> SquaredDistance(double mean, double variance) =>
        row => Math.Pow(row[0] - mean, 2) - variance;

    private static Func<double[], double> MeanDistance(double[][] rows, double gini) =>
        row => 2 * (rows.Average(other => Math.Abs(row[0] - other[0])) - gini);
}
