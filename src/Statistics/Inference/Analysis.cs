namespace JabCluster.Statistics;

/// <summary>What every analysis of one data set starts from: the bound statistic, the scheme, and what was noticed in the data.</summary>
internal sealed class Analysis
{
    public Analysis(AnalysisRequest request, DataSet data, StatisticRegistry? registry)
    {
        Limits.RequireRange($"{Mention.Replicates}", request.Replicates, 1, Limits.Replicates);
        Limits.RequireDefined($"{Mention.Scheme}", request.Scheme);
        (Functional statistic, IReadOnlyList<DataColumn> columns) = BoundStatistic.Of(request, data, registry);
        (Request, Statistic) = (request, statistic);
        Input =
        [
            .. columns.Select(column => new InputColumn(column.Name, data.Rows, column.Values.Span[0], column.Values.Span[^1])),
        ];
        Warnings = [.. data.Warnings, .. DataChecks.Of(statistic, columns)];
        if (Scheme == Scheme.Tapered && statistic.InfluenceKind == InfluenceKind.Shape)
        {
            throw new JabInputException(
                InputFault.NotDefined,
                Mention.Scheme,
                "The tapered scheme resamples influence values, and a sample quantile has no stable ones. Use moving blocks."
            );
        }
    }

    public AnalysisRequest Request { get; }

    public Functional Statistic { get; }

    public Scheme Scheme => Request.Scheme ?? Scheme.Moving;

    public IReadOnlyList<InputColumn> Input { get; }

    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>A resample needs two blocks to vary.</summary>
    public int LongestBlock => Statistic.SampleSize / 2;

    /// <summary>Why replicates cannot be studentized; null if they can.</summary>
    public string? WhyNotStudentized =>
        !Layout(1).HasPlainBlocks
            ? $"the {OptionNames.Of(Scheme)} scheme has no fixed blocks of the data to estimate a replicate's own standard error from"
        : Statistic.InfluenceKind == InfluenceKind.Shape ? "a sample quantile has no stable influence values"
        : Statistic.InfluenceKind == InfluenceKind.Numerical ? "this statistic has no influence function"
        : null;

    public static double? Finite(double? value) => value is double number && double.IsFinite(number) ? number + 0.0 : null;

    public BlockLayout Layout(int blockLength, int? resampleSize = null) =>
        new(Scheme, Statistic.SampleSize, blockLength, resampleSize ?? Statistic.SampleSize);

    /// <summary>Fills in what all results share.</summary>
    public TResult Complete<TResult>(TResult result, BlockLengthChoice length, IEnumerable<Warning> warnings)
        where TResult : AnalysisResult =>
        (TResult)(
            (AnalysisResult)result with
            {
                Input = Input,
                Statistic = Request.Statistic,
                N = Statistic.SampleSize,
                Scheme = Scheme,
                BlockLength = length.BlockLength,
                BlockLengthSelector = length.Selector,
                Seed = Request.Seed,
                Warnings = [.. Warnings.Concat(length.Warnings).Concat(warnings).Distinct()],
            }
        );

    /// <summary>The full matrix of a vector statistic in the data's units, from its scaled entries.</summary>
    public IReadOnlyList<IReadOnlyList<double?>>? CovarianceMatrix(Func<int, int, double> scaled)
    {
        IReadOnlyList<Component> components = Statistic.Components;
        return components.Count == 1
            ? null
            :
            [
                .. components.Select(
                    (row, i) =>
                        components
                            .Select((column, j) => Finite(scaled(Math.Min(i, j), Math.Max(i, j)) * (row.Scale * column.Scale)))
                            .ToArray()
                ),
            ];
    }
}
