using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics.Tests;

internal static class Series
{
    public static DataSet Sunspots => Load("sunspots.csv", "sunspots");

    public static DataSet Nile => Load("nile.csv", "flow");

    public static DataSet Load(string file, params string[] columns) =>
        new([.. columns.Select(column => new DataColumn(column, Repository.Column(file, column)))]);

    public static DataSet Of(params double[] values) => DataSet.Of(values);

    public static double[] Values(this DataSet data, int column = 0) => data.Columns[column].Values.ToArray();

    public static double[] Autoregressive(int rows, double coefficient, int seed)
    {
        var random = new Random(seed);
        double[] values = new double[rows];
        double level = Normal.Sample(random, 0, 1) / Math.Sqrt(Math.Max(1 - (coefficient * coefficient), 0.01));
        for (int row = 0; row < rows; row++)
        {
            values[row] = level = (coefficient * level) + Normal.Sample(random, 0, 1);
        }

        return values;
    }
}
