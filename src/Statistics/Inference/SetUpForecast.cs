namespace JabCluster.Statistics;

/// <summary>The work outside shards that grows with the rows. No plan rests on it.</summary>
internal static class SetUpForecast
{
    private const double Binding = 5e-5;
    private const double GraphTerm = 5e-7;
    private const double FeatureValue = 1.5e-8;
    private const double SortedValue = 4e-7;
    private const double InfluenceTerm = 1e-9;
    private const double CheckedValue = 6e-8;

    /// <summary>Binding a statistic, and choosing a block length from its influence values.</summary>
    public static double OfPlanning(StatisticShape shape, int rows) =>
        OfBinding(shape, rows) + OfInfluence(shape, rows) + (CheckedValue * rows * shape.Columns);

    public static double OfBinding(StatisticShape shape, int rows)
    {
        double eachRow = (FeatureValue * (shape.Features + shape.Components)) + (SortedValue * shape.SortedColumns);
        return Binding + (GraphTerm * shape.Terms) + (rows * eachRow);
    }

    public static double OfInfluence(StatisticShape shape, int rows) =>
        InfluenceTerm * rows * shape.Components * (shape.Features + 1);
}
