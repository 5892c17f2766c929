namespace JabCluster.Statistics;

/// <summary>The JAB that a run will do: its method, never auto, and its windows.</summary>
internal sealed record JabDesign(JabMethod Method, DeletionPlan Deletions, IReadOnlyList<Warning> Notes)
{
    private const double DefaultConstant = 0.5;
    private const int MostWindows = 4096;

    // The JAB variance of a quantile falls with n, so past this a second's replicates leave it hundreds of times below the noise.
    private const int MostSimulatedBlocks = 100_000;

    // The coordinator holds the bins of every quantile in every window for each group.
    private const int MostBinnedQuantiles = 32_768;

    public bool IsSimulated => Method is JabMethod.Reuse or JabMethod.Coupled;

    public static JabDesign Off(params Warning[] notes) => new(JabMethod.Off, DeletionPlan.Whole, notes);

    public static JabDesign Of(RunRequest request, Resampler source, IReadOnlyList<Measure> measures)
    {
        BlockLayout layout = source.Layout;
        if (request.Jab == JabMethod.Off)
        {
            return Off();
        }

        if (!layout.HasPlainBlocks)
        {
            return StepAside(
                request,
                $"it is not defined for the {OptionNames.Of(layout.Scheme)} scheme, which has no fixed blocks of the data to delete",
                "Use moving, circular, nonoverlapping or iid blocks"
            );
        }

        if (request.Jab == JabMethod.Edgeworth && !Edgeworth.Suits(source.Statistic))
        {
            throw new JabInputException(
                InputFault.NotDefined,
                $"{Mention.Jab.Set("edgeworth")} needs a smooth function of at most {Edgeworth.MostFeatures} means, which this statistic is not. Use {Mention.Jab.Set("auto")}."
            );
        }

        Limits.RequireRange(
            $"{Mention.Delete}",
            request.Delete,
            1,
            layout.BlockCount - 1,
            $" with {layout.BlockCount:N0} blocks"
        );
        int delete = request.Delete ?? DefaultDelete(layout, request.DeleteConstant);
        int quantiles = Math.Max(1, measures.Count(measure => measure.Kind == MeasureKind.Quantile));
        var collections = DeletionPlan.Deleting(
            layout.BlockCount,
            delete,
            Math.Min(MostWindows, MostBinnedQuantiles / quantiles)
        );
        Warning[] notes =
            collections.WindowCount < layout.BlockCount - delete + 1
                ?
                [
                    WarningKind.JabWindows.Saying(
                        $"{collections.WindowCount:N0} evenly spaced deleted windows stand for all {layout.BlockCount - delete + 1:N0}."
                    ),
                ]
                : [];
        if (request.Jab is not (null or JabMethod.Auto))
        {
            return new JabDesign(request.Jab.Value, collections, notes);
        }

        var design = new JabDesign(Cheaper(source, collections, measures.Count, request.Replicates), collections, notes);
        double leastSeconds = 10_000 * design.Seconds(source, measures.Count);
        return request.Precision is not null || (leastSeconds < 3 && layout.BlockCount <= MostSimulatedBlocks) ? design
            : Edgeworth.Suits(source.Statistic) ? design with { Method = JabMethod.Edgeworth }
            : leastSeconds < 30 || IsAskedFor(request) ? design
            : StepAside(request, "it would take minutes on a series this long", $"Ask for it with {Mention.Jab.Set("auto")}");
    }

    /// <summary>A default JAB is left out with a note; one that was asked for is refused.</summary>
    public static JabDesign StepAside(RunRequest request, string reason, Wording remedy) =>
        IsAskedFor(request)
            ? throw new JabInputException(
                InputFault.NotDefined,
                $"The JAB cannot be computed: {reason}. {remedy}, or use {Mention.Jab.Set("off")}."
            )
            : Off(WarningKind.JabSkipped.Saying($"The JAB is left out: {reason}. {remedy}."));

    /// <summary>Lahiri (4.2), counted in blocks, and never more than half of them.</summary>
    public static int DefaultDelete(BlockLayout layout, double? constant = null)
    {
        double rows =
            (constant ?? DefaultConstant) * Math.Cbrt((double)layout.SampleSize * layout.BlockLength * layout.BlockLength);
        return layout.Scheme == Scheme.Iid && constant is null
            ? 1
            : (int)Math.Clamp((rows / layout.Spacing) + 1e-9, 1, layout.BlockCount / 2);
    }

    /// <summary>The share of replicates that miss a window.</summary>
    public static double ReusedShare(BlockLayout layout, int delete) =>
        Math.Pow(1 - ((double)delete / layout.BlockCount), layout.BlocksPerResample);

    /// <summary>A model of what the JAB adds to one replicate's time.</summary>
    public double Seconds(Resampler source, int measures)
    {
        int slices = Method == JabMethod.Coupled ? ((Deletions.CollectionCount - 1) / source.CoupledSliceSize) + 1 : 1;
        return IsSimulated ? slices * TallyPlan.Seconds(source, Method, Deletions.CollectionCount / slices, measures) : 0;
    }

    private static bool IsAskedFor(RunRequest request) =>
        request is not { Jab: null, Delete: null, DeleteConstant: null, Precision: null };

    /// <summary>The method with less noise for a second's work, by the variance that one replicate adds to a window's effect on a cdf.</summary>
    private static JabMethod Cheaper(Resampler source, DeletionPlan collections, int measures, long? replicates)
    {
        double share = ReusedShare(source.Layout, collections.DeletedBlocks);
        double reuseNoise = 0.25 * ((1 / share) - 1),
            coupledNoise = 0.35 * Math.Sqrt((double)collections.DeletedBlocks / source.Layout.BlockCount);
        double Seconds(JabMethod method) => new JabDesign(method, collections, []).Seconds(source, measures);
        bool fillsEveryWindow = share * (replicates ?? 10_000) >= 100;
        return fillsEveryWindow && reuseNoise * Seconds(JabMethod.Reuse) < coupledNoise * Seconds(JabMethod.Coupled)
            ? JabMethod.Reuse
            : JabMethod.Coupled;
    }
}
