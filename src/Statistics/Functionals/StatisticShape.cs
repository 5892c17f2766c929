namespace JabCluster.Statistics;

/// <summary>What is known of a statistic before it has data. Memory is counted in series: arrays of one double a row.</summary>
internal sealed record StatisticShape
{
    // What a user's own code allocates cannot be known; this allows for a sorted copy and a few arrays beside it.
    private const double CustomWorkingSeries = 4;

    // The sorted values and their rows; and while they are sorted, two copies and the distances from the median.
    private const double SortedSeries = 1.5;
    private const double SortingSeries = 3;

    /// <summary>The columns that it reads.</summary>
    public int Columns { get; init; } = 1;

    public int Components { get; init; } = 1;

    public int Lag { get; init; }

    /// <summary>Zero unless it is smooth.</summary>
    public int Features { get; init; }

    /// <summary>Whether it may be linear in its features.</summary>
    public bool MayBeMean { get; init; }

    public bool MayStudentize { get; init; } = true;

    public bool ReadsOrderedRows { get; init; }

    /// <summary>Whether it is a drawdown, whose resamples are paths of a horizon.</summary>
    public bool IsPath { get; init; }

    public int SortedColumns { get; init; }

    /// <summary>What it keeps once it is bound.</summary>
    public double HeldSeries { get; init; }

    /// <summary>
    /// Of its expression graph. Solving a regression takes about features^1.5, and each component's slopes as many again.
    /// </summary>
    public double Terms => (Components + 1.0) * Math.Pow(Features, 1.5);

    /// <summary>What binding needs beside that.</summary>
    public double BindingSeries { get; init; }

    /// <summary>What one evaluation of it or its influence values needs.</summary>
    public double WorkingSeries { get; init; }

    /// <param name="request">Names the statistic.</param>
    /// <param name="dataColumns">How many columns the data have.</param>
    /// <param name="registry">Statistics of the user's own. An unknown name has the shape of one.</param>
    /// <exception cref="JabInputException">A formula or a built-in statistic's argument is malformed.</exception>
    public static StatisticShape Of(AnalysisRequest request, int dataColumns, StatisticRegistry? registry)
    {
        string text = request.Statistic ?? "";
        int columns = request.Columns is { Count: > 0 } names ? names.Count : dataColumns;
        if (BoundStatistic.IsFormula(text))
        {
            return Of(new Formula(text));
        }

        CustomStatistic? custom = registry?.Find(text.Trim());
        if (custom is null && BuiltInStatistic.Parse(text) is BuiltInStatistic builtIn)
        {
            return Of(builtIn, columns);
        }

        return new StatisticShape
        {
            Columns = columns,
            Components = custom?.Components?.Count ?? 1,
            Lag = custom?.Lag ?? 0,
            MayStudentize = custom?.HasInfluence ?? false,
            ReadsOrderedRows = custom is OrderedStatistic,
            WorkingSeries = CustomWorkingSeries,
        };
    }

    private static StatisticShape Of(BuiltInStatistic statistic, int givenColumns)
    {
        if (statistic.IsPath)
        {
            return new StatisticShape
            {
                IsPath = true,
                ReadsOrderedRows = true,
                MayStudentize = false,
            };
        }

        if (statistic.UsesTime)
        {
            // Its resamples are series of residuals, kept with the times beside the means.
            return new StatisticShape
            {
                Columns = 2,
                Features = statistic.Features,
                ReadsOrderedRows = true,
                HeldSeries = statistic.Features + 3,
                BindingSeries = 2,
            };
        }

        int columns = Math.Clamp(givenColumns, statistic.LeastColumns, statistic.MostColumns);
        int regressors = statistic.IsVector ? statistic.Lag + columns - 1 : 0;
        int features = statistic.IsVector ? Regression.FeaturesOf(regressors) : statistic.Features;
        return new StatisticShape
        {
            Columns = columns,
            Components = regressors + 1,
            Lag = statistic.Lag,
            Features = features,
            MayBeMean = features == 1,
            SortedColumns = features > 0 ? 0 : 1,
            HeldSeries = features > 0 ? features : SortedSeries,
            BindingSeries = features > 0 ? Math.Max(columns, regressors + 1) : SortingSeries,
        };
    }

    private static StatisticShape Of(Formula formula)
    {
        (int means, IReadOnlyList<Syntax.Statistic> calls) = formula.Leaves();
        StatisticShape[] parts = [.. calls.Select(call => Of(BuiltInStatistic.Parse(call.Spelling)!, call.Arguments.Count))];
        if (Array.Find(parts, part => part.IsPath) is StatisticShape path)
        {
            return path with { Columns = formula.Names.Count, HeldSeries = 1 };
        }

        int sorted = parts.Sum(part => part.SortedColumns);
        bool isSmooth = sorted == 0;

        // Only a smooth formula shares one feature among means that are written alike.
        int features = (isSmooth ? formula.DistinctMeans() : means) + parts.Sum(part => part.Features);
        return new StatisticShape
        {
            Columns = formula.Names.Count,
            Lag = formula.Lag,
            Features = isSmooth ? features : 0,
            MayBeMean = isSmooth,
            SortedColumns = sorted,
            HeldSeries = features + (SortedSeries * sorted),
            BindingSeries = parts.Select(part => part.Columns + part.BindingSeries).Append(1).Max(),
            WorkingSeries = isSmooth ? 0 : 1,
        };
    }
}
