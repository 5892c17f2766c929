using System.Diagnostics;

namespace JabCluster.Statistics.Campaigns;

/// <summary>
/// Turns one cell's totals into measures with Monte Carlo errors (Morris, White and Crowther 2019, but with no normality
/// assumed).
/// </summary>
/// <param name="cell">The cell.</param>
/// <param name="estimands">The true value of each component of its statistic.</param>
/// <param name="reference">The totals of its reference, if it has one.</param>
internal sealed class CellSummary(Cell cell, IReadOnlyList<TrueValue> estimands, RunTotals? reference)
{
    private readonly List<CampaignMeasure> _measures = [];
    private readonly List<TrueValue> _truths = [];

    public static IReadOnlyList<string> MeasureNames { get; } =
    [
        "coverage",
        "lower-miss",
        "upper-miss",
        "length",
        "silent-miss",
        "warned",
        "open",
        "rejection",
        "mean",
        "variance",
        "sd",
        "ideal-variance",
        "bias",
        "mse",
        "ratio",
        "resolved",
        "skewness",
        "kurtosis",
    ];

    /// <param name="number">The cell's number.</param>
    /// <param name="totals">Its runs.</param>
    /// <param name="shape">The second look at its estimates, if it asks for their shape.</param>
    public CampaignCell Of(int number, RunTotals totals, RunTotals? shape)
    {
        foreach ((Quantity quantity, Moments moments) in totals.Quantities.Concat(shape?.Quantities ?? []))
        {
            Summarize(quantity, moments);
        }

        return new CampaignCell(
            number,
            cell.Model.Name,
            cell.SampleSize,
            cell.Analysis.Name,
            totals.Runs,
            totals.Failures.All.Sum(failure => failure.Runs)
        )
        {
            Grid = cell.Analysis.Grid.UnionBy(cell.Model.Variant.Grid, option => option.Key).ToDictionary(),
            Measures = _measures,
            Truths = _truths,
            Failures = [.. totals.Failures.All],
            RunWarnings =
            [
                .. totals.Warnings.All.Select(warning =>
                    warning with
                    {
                        Message = WarningKind.WordingOf(warning.Code, warning.Message).In(Terms.Campaign),
                    }
                ),
            ],
        };
    }

    private void Summarize(Quantity quantity, Moments moments)
    {
        void Add(string measure, Linearized figure, double? nominal = null) =>
            _measures.Add(
                new(
                    quantity.Name,
                    measure,
                    Analysis.Finite(figure.Value),
                    double.IsFinite(figure.Value) ? Analysis.Finite(moments.ErrorOf(figure)) : null,
                    moments.Count
                )
                {
                    Nominal = nominal,
                }
            );

        Linearized z = moments.ParentMean,
            mean = moments.Mean;
        switch (quantity.Role)
        {
            case Role.Lower or Role.Upper:
                return;
            case Role.Covers or Role.LowerMiss or Role.UpperMiss or Role.Resolved:
            case Role.SilentMiss or Role.Open or Role.Rejects or Role.Warns:
                AddShare(quantity, moments);
                return;
            case Role.Length:
                Add(quantity.Part, mean);
                return;

            // The values are standardized, so z is 0 and its variance 1; they stand here for the error that standardizing brings.
            case Role.Skewness:
                Add(quantity.Part, (mean - (3 * z)) / (moments.ParentVariance * moments.ParentVariance.Sqrt()));
                return;
            case Role.Kurtosis:
                Add(quantity.Part, ((mean - (4 * moments.Noise * z)) / (moments.ParentVariance * moments.ParentVariance)) - 3);
                return;
        }

        Add("mean", mean, quantity.Role == Role.Difference ? 0 : null);
        Add("variance", moments.Variance);
        Add("sd", moments.Variance.Sqrt());
        if (quantity.Role == Role.Target)
        {
            Add("ideal-variance", moments.Variance - moments.Noise);
        }

        if (Truth(quantity, moments) is (Linearized truth, string source))
        {
            _truths.Add(
                new TrueValue(
                    quantity.Name,
                    Analysis.Finite(truth.Value),
                    Analysis.Finite(
                        quantity.Role == Role.Estimate || source == "file" ? truth.OutsideError : moments.ErrorOf(truth)
                    ),
                    source
                )
            );
            Add("bias", mean - truth, 0);
            Add("mse", moments.MeanSquareAbout(truth));
            if (quantity.Parent is not null)
            {
                // A variance less its noise can come out negative, and is then no yardstick.
                Add("ratio", truth.Value > 0 ? mean / truth : double.NaN, 1);
            }
        }
    }

    private void AddShare(Quantity quantity, Moments moments)
    {
        double share = Math.Round(moments.Mean.Value * moments.Count) / moments.Count,
            level = cell.Method.Level;
        _measures.Add(
            new(
                quantity.Name,
                quantity.Part,
                Analysis.Finite(share),
                Analysis.Finite(Math.Sqrt(share * (1 - share) / moments.Count)),
                moments.Count
            )
            {
                Nominal = quantity.Role switch
                {
                    Role.Covers => level,
                    Role.Resolved or Role.SilentMiss or Role.Open or Role.Warns => null,
                    Role.Rejects => Math.Round(1 - level, 14),
                    Role.LowerMiss or Role.UpperMiss => Math.Round((1 - level) / 2, 14),
                    _ => throw new UnreachableException($"{quantity.Role} is no share."),
                },
            }
        );
    }

    private (Linearized Value, string Source)? Truth(Quantity quantity, Moments moments)
    {
        TrueValue? known =
            quantity.Role == Role.Estimate
                ? estimands.First(estimand => estimand.Quantity == quantity.Name)
                : TrueValueFinder.Given(cell, quantity);
        if (known is not null)
        {
            return (Linearized.Outside(known.Value ?? double.NaN, known.MonteCarloError ?? double.NaN), known.Source);
        }

        if (quantity.Parent is not Quantity parent)
        {
            return null;
        }

        // The variance that the parent would have with infinitely many replicates.
        Moments source = reference is null ? moments : reference.Quantities.GetValueOrDefault(parent) ?? new Moments();
        Linearized ideal = source.ParentVariance - source.Noise;
        ideal = reference is null ? ideal : Linearized.Outside(ideal.Value, source.ErrorOf(ideal));
        Linearized truth = quantity.Role switch
        {
            Role.StandardError => ideal.Sqrt(),
            Role.ScaledVariance => cell.SampleSize * ideal,
            Role.RawJabVariance => ideal + moments.Noise,
            Role.JabVariance => ideal,
            _ => throw new UnreachableException($"{quantity.Role} has no parent."),
        };
        return (truth, reference is null ? "runs" : "reference");
    }
}
