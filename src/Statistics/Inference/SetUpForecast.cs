namespace JabCluster.Statistics;

/// <summary>The work before any shard, in seconds of one core. No plan rests on it.</summary>
internal static class SetUpForecast
{
    private const double Binding = 1e-5;
    private const double Designing = 2e-5;
    private const double GraphTerm = 1e-6;
    private const double FeatureValue = 1e-8;
    private const double Comparison = 2e-8;
    private const double InfluenceTerm = 5e-10;
    private const double CheckedValue = 1e-7;

    // Studentizing takes a product and a sum for each pair of features, of a statistic with few enough to have a table.
    private const int TermsOfPair = 2;

    /// <summary>Binding a statistic, checking its data, and choosing a block length from its influence values.</summary>
    public static double OfPlanning(StatisticShape shape, int rows)
    {
        double pairs = BlockTable.Fits(shape.Features, blocks: 1, withProducts: true) ? shape.Features * shape.Features : 0;
        double eachRow = (InfluenceTerm * shape.Components * (shape.Features + 1)) + (CheckedValue * shape.Columns);
        return OfBinding(shape, rows) + Designing + (GraphTerm * TermsOfPair * shape.Components * pairs) + (rows * eachRow);
    }

    public static double OfBinding(StatisticShape shape, int rows)
    {
        double eachRow =
            (FeatureValue * (shape.Features + shape.Components)) + (Comparison * Math.Log2(rows) * shape.SortedColumns);
        return Binding + (GraphTerm * shape.Terms) + (rows * eachRow);
    }
}
