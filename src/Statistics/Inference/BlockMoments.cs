namespace JabCluster.Statistics;

/// <summary>
/// The first three moments of the features' block means on each collection. Each is kept once, for indices i ≥ j ≥ k.
/// </summary>
internal sealed class BlockMoments
{
    private readonly double[][] _first;
    private readonly List<double[]> _second = [];
    private readonly List<double[]> _third = [];

    public BlockMoments(double[][] blockMeans, DeletionPlan deletions)
    {
        _first = Array.ConvertAll(blockMeans, feature => deletions.Means(feature));
        double[] pair = new double[blockMeans[0].Length],
            triple = new double[pair.Length];
        for (int i = 0; i < blockMeans.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                _second.Add(deletions.Means(Multiply(blockMeans[i], blockMeans[j], pair)));
                for (int k = 0; k <= j; k++)
                {
                    _third.Add(deletions.Means(Multiply(pair, blockMeans[k], triple)));
                }
            }
        }
    }

    public double[] Mean(int collection) => Array.ConvertAll(_first, feature => feature[collection]);

    /// <summary>Row by row.</summary>
    public double[] Covariance(int collection)
    {
        int features = _first.Length;
        double[] covariance = new double[features * features];
        for (int i = 0, at = 0; i < features; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                covariance[(i * features) + j] = covariance[(j * features) + i] =
                    _second[at++][collection] - (_first[i][collection] * _first[j][collection]);
            }
        }

        return covariance;
    }

    /// <summary>E(a′U)³.</summary>
    public double RawThird(int collection, double[] a)
    {
        double sum = 0;
        for (int i = 0, at = 0; i < a.Length; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                for (int k = 0; k <= j; k++)
                {
                    int orderings =
                        i == k ? 1
                        : i == j || j == k ? 3
                        : 6;
                    sum += orderings * a[i] * a[j] * a[k] * _third[at++][collection];
                }
            }
        }

        return sum;
    }

    private static double[] Multiply(double[] left, double[] right, double[] product)
    {
        for (int block = 0; block < product.Length; block++)
        {
            product[block] = left[block] * right[block];
        }

        return product;
    }
}
