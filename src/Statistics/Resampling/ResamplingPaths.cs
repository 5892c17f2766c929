namespace JabCluster.Statistics;

/// <summary>How replicates are computed, fastest first.</summary>
internal enum ResamplingPath
{
    /// <summary>Adding rows of a table of the features' block means.</summary>
    BlockSums,

    /// <summary>Adding rows of a table of tapered influence values.</summary>
    InfluenceSums,

    /// <summary>Drawing from the normal law of the influence values times their multipliers.</summary>
    Multipliers,

    /// <summary>Fitting a trend to each resample of its residuals.</summary>
    Residuals,

    /// <summary>Evaluating the statistic on each resample's weights.</summary>
    Weights,

    /// <summary>Evaluating it on each resample as a series.</summary>
    Series,
}

/// <summary>The one place that matches what a scheme draws with what a statistic reads.</summary>
internal static class ResamplingPaths
{
    /// <summary>The fastest path that both support.</summary>
    /// <exception cref="JabInputException">There is none.</exception>
    public static ResamplingPath Choose(ResamplingScheme scheme, Functional statistic)
    {
        bool needsOrder = statistic.Reads == Reads.OrderedRows;
        return scheme.Form switch
        {
            ResampleForm.Blocks when statistic.Reads == Reads.BlockSums => ResamplingPath.BlockSums,
            ResampleForm.Blocks or ResampleForm.Runs when statistic.Reads == Reads.Residuals => ResamplingPath.Residuals,
            ResampleForm.Blocks or ResampleForm.Runs => needsOrder ? ResamplingPath.Series : ResamplingPath.Weights,
            ResampleForm.Series => ResamplingPath.Series,
            ResampleForm.Weights when needsOrder => throw Refusal(
                scheme,
                "draws weights, and this statistic reads rows in order"
            ),
            ResampleForm.Weights => ResamplingPath.Weights,
            ResampleForm.InfluenceBlocks or ResampleForm.Multipliers => statistic.InfluenceKind switch
            {
                InfluenceKind.Formula or InfluenceKind.Numerical => scheme.Form == ResampleForm.Multipliers
                    ? ResamplingPath.Multipliers
                    : ResamplingPath.InfluenceSums,
                InfluenceKind.Shape => throw Refusal(
                    scheme,
                    "resamples influence values, and a sample quantile has no stable ones"
                ),
                InfluenceKind.None => throw Refusal(
                    scheme,
                    "resamples influence values, and a statistic of ordered rows has none"
                ),
            },
        };
    }

    /// <param name="bound">The statistic.</param>
    /// <param name="layout">The scheme and its blocks.</param>
    /// <param name="seed">Fixes the draws.</param>
    /// <param name="guard">Null when replicates are not studentized.</param>
    public static Resampler Open(BoundStatistic bound, BlockLayout layout, long seed, Guard? guard)
    {
        ResamplingPath path = Choose(layout.Scheme, bound.Functional);
        bool tableFits =
            bound.Functional is SmoothFunctional smooth
            && BlockTable.Fits(smooth.Map.Features, layout.BlockCount, guard is not null);
        return path switch
        {
            ResamplingPath.Series when bound.Functional is Drawdown => new PathResampler(bound, layout, seed),
            ResamplingPath.BlockSums when tableFits => TableResampler.Of(bound, layout, seed, guard),
            ResamplingPath.InfluenceSums => TableResampler.Tapered(bound, layout, seed),
            ResamplingPath.Multipliers => new WildResampler(bound, layout, seed),
            ResamplingPath.Residuals => new DirectResampler(bound, layout, seed, guard, readsSeries: true),
            ResamplingPath.BlockSums or ResamplingPath.Weights => new DirectResampler(
                bound,
                layout,
                seed,
                guard,
                readsSeries: false
            ),
            ResamplingPath.Series => new DirectResampler(bound, layout, seed, guard, readsSeries: true),
        };
    }

    private static JabInputException Refusal(ResamplingScheme scheme, string reason) =>
        new(InputFault.NotDefined, Mention.Scheme, $"The {scheme.Name} scheme {reason}. Use moving blocks.");
}
