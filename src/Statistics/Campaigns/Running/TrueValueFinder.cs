namespace JabCluster.Statistics.Campaigns;

/// <summary>
/// The true value of each cell's statistic: from the file, else from a closed form, else from many long series.
/// </summary>
internal sealed class TrueValueFinder
{
    /// <summary>A statistic's bias falls as one over the length, and at this one is far below the simulation's error.</summary>
    public const int LeastRows = 65_536;

    private readonly Dictionary<(Simulator Model, string Estimand), double[]> _exact = [];
    private readonly OrderedDictionary<(Simulator Model, string Estimand), Batch> _simulated = [];

    public TrueValueFinder(CampaignRequest campaign, IReadOnlyList<Cell> cells, StatisticRegistry? registry)
    {
        IEnumerable<Cell> wanting = cells.Where(cell =>
            cell.Analysis.Request is not BlockLengthRequest && cell.Components.Any(component => Given(cell, component) is null)
        );
        foreach (
            IGrouping<(Simulator Model, string Estimand), Cell> alike in wanting.GroupBy(cell => (cell.Model, Estimand(cell)))
        )
        {
            (Simulator model, AnalysisRequest request) = (alike.Key.Model, alike.First().Analysis.Request);
            CellMethod method = alike.First().Method;
            bool isBuiltIn = method is not ManySeriesMethod && registry?.Find(request.Statistic.Trim()) is null;
            if (
                isBuiltIn
                && model.PlainProcess is ArmaProcess process
                && ClosedForms.Of(process, request.Statistic) is double[] values
            )
            {
                CampaignLimits.Require(
                    alike.All(cell => cell.Components.Count == values.Length),
                    $"{alike.First().Label}: '{request.Statistic}' has several components, and a procedure has one estimate."
                );
                double factor = Annualizing.FactorOf(request);
                _exact[alike.Key] = Array.ConvertAll(values, value => factor * value);
                continue;
            }

            // Four times the rows of the largest cell make the truth's error half that of the cell's mean.
            int rows = Math.Max(LeastRows, alike.Max(cell => cell.SampleSize));
            long series = campaign.TruthSeries ?? Math.Clamp(4 * alike.Max(cell => cell.SampleSize * cell.Runs) / rows, 32, 256),
                key = model.Key(campaign.Seed, "truth");
            StatisticShape shape = ShapeOf(alike.First(), registry);
            Forecast += series * (model.Seconds(rows, CostModel.Current) + SetUpForecast.OfBinding(shape, rows));
            _simulated[alike.Key] = new Batch(
                series,
                () =>
                    model.Seconds(rows, CostModel.Current)
                    + (CostModel.Current.EstimatedValue * rows * alike.First().Components.Count),
                0,
                (run, context) => new(method.Estimates(model, key, run, rows, context.Cancellation), [])
            )
            {
                IsTimed = model is OwnSimulator,
            };
        }
    }

    /// <summary>The simulations that must come before the runs.</summary>
    public IReadOnlyList<Batch> Batches => _simulated.Values;

    /// <summary>Their likely time.</summary>
    public double Forecast { get; }

    /// <summary>Equal for cells that estimate the same thing.</summary>
    public static string Estimand(Cell cell) =>
        string.Join(
            '\n',
            [
                Spelt(cell.Analysis.Request.Statistic),
                FormattableString.Invariant($"{cell.Analysis.Request.Annualize}"),
                .. cell.Analysis.Request.Columns ?? [],
                .. cell.Method is ManySeriesMethod ? ["of each column"] : Array.Empty<string>(),
                .. cell.Analysis.Request is CompareRequest { Actual: string actual } compare
                    ? [actual, $"{CompareOptions.LossOf(compare)}"]
                    : Array.Empty<string>(),
            ]
        );

    public static bool Applies(GivenTruth truth, Cell cell) =>
        Spelt(truth.Statistic) == Spelt(cell.Analysis.Request.Statistic) && (truth.N ?? cell.SampleSize) == cell.SampleSize;

    /// <summary>The file's value; one for this size comes before one for all.</summary>
    public static TrueValue? Given(Cell cell, Quantity quantity) =>
        cell.Model.Model.Truth.Where(truth => truth.Quantity == quantity.Name && Applies(truth, cell)).MaxBy(truth => truth.N)
            is GivenTruth given
            ? new(quantity.Name, given.Value, 0, "file")
            : null;

    /// <summary>One for each component.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="simulations">The totals of <see cref="Batches"/>.</param>
    /// <param name="warnings">Where doubts are noted.</param>
    public TrueValue[] Of(Cell cell, IReadOnlyList<RunTotals> simulations, List<Warning> warnings) =>
        [
            .. cell.Components.Select(
                (component, i) =>
                {
                    string subject = $"'{cell.Analysis.Request.Statistic}' of model '{cell.Model.Name}'";
                    if (Given(cell, component) is TrueValue given)
                    {
                        return given;
                    }

                    if (_exact.TryGetValue((cell.Model, Estimand(cell)), out double[]? values))
                    {
                        if (double.IsNaN(values[i]))
                        {
                            warnings.Add(
                                WarningKind.NoTruth.Saying(
                                    $"{subject} does not exist, since the innovations lack the moments. "
                                        + $"It has no bias, mean squared error or coverage."
                                )
                            );
                        }
                        else if (
                            !cell.Model.PlainProcess!.Innovations.HasMean
                            && Spelt(cell.Analysis.Request.Statistic) == "mean"
                        )
                        {
                            warnings.Add(
                                WarningKind.NoMean.Saying(
                                    $"Model '{cell.Model.Name}' has no mean, so its centre of symmetry stands for one. "
                                        + $"Moments over runs, and their errors, do not settle."
                                )
                            );
                        }

                        return new TrueValue(component.Name, Analysis.Finite(values[i]), 0, "closed-form");
                    }

                    RunTotals? series = _simulated.IndexOf((cell.Model, Estimand(cell))) is >= 0 and int batch
                        ? simulations[batch]
                        : null;
                    if (series?.Failures.All is [RunNotice failure, ..])
                    {
                        warnings.Add(
                            WarningKind.NoTruth.Saying(
                                $"{subject} could not be simulated on a long series, so it has no bias, "
                                    + $"mean squared error or coverage. Give it under \"truth\". {failure.Message}"
                            )
                        );
                    }
                    else if (series?.Quantities.GetValueOrDefault(component) is Moments moments)
                    {
                        if (moments.Kurtosis > Math.Max(10, moments.Count / 4.0))
                        {
                            warnings.Add(
                                WarningKind.UnsettledTruth.Saying(
                                    $"The simulated true value of {subject} rests on a few extreme series; "
                                        + $"it may not exist. If you know it, give it under \"truth\"."
                                )
                            );
                        }

                        return new TrueValue(
                            component.Name,
                            Analysis.Finite(moments.Mean.Value),
                            Analysis.Finite(moments.ErrorOf(moments.Mean)),
                            "simulation"
                        );
                    }

                    return new TrueValue(component.Name, null, null, "simulation");
                }
            ),
        ];

    private static StatisticShape ShapeOf(Cell cell, StatisticRegistry? registry)
    {
        AnalysisRequest request = cell.Analysis.Request;
        CampaignLimits.Require(
            cell.Method is not ProcedureMethod || ProcedureRequest.IsStatistic(request.Statistic, registry),
            $"{cell.Label}: '{request.Statistic}' is no statistic that can be simulated. Give its value under the "
                + $"model's \"truth\"."
        );

        // A generator's columns are not known, so the statistic tells.
        int columns = cell.Model is OwnSimulator ? StatisticColumns.Of(request.Statistic).Least : cell.Model.Model.ColumnCount;
        return StatisticShape.Of(request, cell.Method is ManySeriesMethod ? 1 : columns, registry);
    }

    private static string Spelt(string statistic) =>
        BoundStatistic.IsFormula(statistic)
            ? statistic.Replace(" ", "", StringComparison.Ordinal)
            : statistic.Trim().ToLowerInvariant();
}
