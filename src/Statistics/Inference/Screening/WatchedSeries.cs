namespace JabCluster.Statistics;

/// <summary>A column that must be stationary, once its regressors and seasons are taken out.</summary>
internal sealed record WatchedSeries(DataColumn Column, IReadOnlyList<DataColumn> Regressors, int? Period)
{
    /// <summary>Each of a statistic's columns, or a regression's response alone.</summary>
    public static WatchedSeries[] Of(IReadOnlyList<DataColumn> columns, bool isRegression, int? period) =>
        isRegression
            ? [new(columns[0], [.. columns.Skip(1)], period)]
            : [.. columns.Select(column => new WatchedSeries(column, [], period))];
}
