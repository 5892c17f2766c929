namespace JabCluster.Statistics;

/// <summary>The JAB that a run will do: its method, never auto, and its windows.</summary>
internal sealed record JabDesign(JabMethod Method, DeletionPlan Deletions, IReadOnlyList<Warning> Notes)
{
    private const double DefaultConstant = 0.5;
    public const int MostWindows = 4096;

    // The coordinator holds the bins of every quantile in every window for each group.
    private const int MostBinnedQuantiles = 32_768;

    public bool IsSimulated => Method is JabMethod.Reuse or JabMethod.Coupled or JabMethod.Smoothed;

    public static JabDesign Off(params Warning[] notes) => new(JabMethod.Off, DeletionPlan.Whole, notes);

    public static JabDesign Settle(
        RunRequest request,
        Resampler source,
        IReadOnlyList<Measure> measures,
        Planner planner,
        JabMethod? declined
    )
    {
        BlockLayout layout = source.Layout;
        if (request.Jab == JabMethod.Off)
        {
            return Off();
        }

        if (!layout.Scheme.HasBlocksToDelete)
        {
            return StepAside(
                request,
                $"it is not defined for the {layout.Scheme.Name} scheme, which has no fixed blocks of the data to delete",
                "Use moving, circular, nonoverlapping or iid blocks"
            );
        }

        if (source.Statistic.Reads == Reads.OrderedRows)
        {
            return StepAside(
                request,
                "a statistic of ordered rows has no centre on the blocks that a deletion leaves",
                "Write the statistic as a function of weights"
            );
        }

        RefuseUnsuitable(request, source);
        DeletionPlan deletions = DeletionsFor(request, layout, measures);
        JabMethod method = request.Jab ?? JabMethod.Auto;
        if (method == JabMethod.Auto)
        {
            JabMethod proposal = new AutoJab(source, deletions, measures.Count, planner.Costs).Choose(
                request,
                IsAskedFor(request),
                declined
            );
            method = (JabMethod)planner.Settle("jab method", (long)proposal);
        }

        if (method == JabMethod.Off)
        {
            return StepAside(
                request,
                "it would take minutes on a series this long",
                $"Ask for it with {Mention.Jab.Set("auto")}"
            );
        }

        return new JabDesign(method, deletions, [.. NotesOn(deletions)]);
    }

    /// <summary>A default JAB is left out with a note; one that was asked for is refused.</summary>
    public static JabDesign StepAside(RunRequest request, string reason, Wording remedy) =>
        IsAskedFor(request)
            ? throw new JabInputException(
                InputFault.NotDefined,
                $"The JAB cannot be computed: {reason}. {remedy}, or use {Mention.Jab.Set("off")}."
            )
            : Off(WarningKind.JabSkipped.Saying($"The JAB is left out: {reason}. {remedy}."));

    /// <summary>Lahiri (4.2), counted in blocks, and never more than half of them or than a chain has.</summary>
    public static int DefaultDelete(BlockLayout layout, double? constant = null)
    {
        if (!layout.Scheme.HasBlockLength && constant is null)
        {
            return 1;
        }

        double rows =
            (constant ?? DefaultConstant) * Math.Cbrt((double)layout.SampleSize * layout.BlockLength * layout.BlockLength);
        return (int)
            Math.Clamp(
                (rows / layout.Blocks.Spacing) + 1e-9,
                1,
                Math.Min(layout.BlockCount / 2, layout.Blocks.Chains.TypicalLength())
            );
    }

    public static int MostWindowsFor(int quantiles) => Math.Min(MostWindows, MostBinnedQuantiles / Math.Max(1, quantiles));

    /// <summary>A model of what the JAB adds to one replicate's time.</summary>
    public double Seconds(Resampler source, int measures, CostModel costs) =>
        IsSimulated ? AutoJab.Seconds(source, Method, Deletions, measures, costs) : 0;

    private static bool IsAskedFor(RunRequest request) =>
        request is not { Jab: null, Delete: null, DeleteConstant: null, Precision: null };

    private static void RefuseUnsuitable(RunRequest request, Resampler source)
    {
        string? need = (request.Jab ?? JabMethod.Auto) switch
        {
            JabMethod.Edgeworth when !Edgeworth.Suits(source.Statistic) =>
                $"a smooth function of at most {Edgeworth.MostFeatures} means, which this statistic is not",
            JabMethod.Exact when !ExactMean.Suits(source.Statistic) => "a statistic that is one mean, which this one is not",
            JabMethod.Smoothed when source is not TableResampler =>
                "a smooth function of a few means, which this statistic is not",
            JabMethod.Smoothed when source.Layout.BlocksPerResample < SmoothedStep.LeastDraws =>
                $"at least {SmoothedStep.LeastDraws} blocks in a resample, and there are {source.Layout.BlocksPerResample}",
            JabMethod.Smoothed when request.Replicates < SmoothedStep.LeastReplicates =>
                $"at least {SmoothedStep.LeastReplicates} replicates",
            JabMethod.Edgeworth or JabMethod.Exact or JabMethod.Smoothed => null,
            JabMethod.Auto or JabMethod.Reuse or JabMethod.Coupled or JabMethod.Off => null,
        };
        if (need is not null)
        {
            throw new JabInputException(
                InputFault.NotDefined,
                $"{Mention.Jab.Set(OptionNames.Of(request.Jab!.Value))} needs {need}. Use {Mention.Jab.Set("auto")}."
            );
        }
    }

    private static DeletionPlan DeletionsFor(RunRequest request, BlockLayout layout, IReadOnlyList<Measure> measures)
    {
        Limits.RequireRange(
            $"{Mention.Delete}",
            request.Delete,
            1,
            Math.Min(layout.BlockCount - 1, layout.Blocks.Chains.TypicalLength()),
            layout.Chains.IsSingle ? $" with {layout.BlockCount:N0} blocks" : ", so that a window of blocks lies within a chain"
        );
        int deleted = request.Delete ?? DefaultDelete(layout, request.DeleteConstant);
        int quantiles = measures.Count(measure => measure.Kind == MeasureKind.Quantile);
        return DeletionPlan.Deleting(layout.Blocks.Chains, deleted, MostWindowsFor(quantiles));
    }

    private static IEnumerable<Warning> NotesOn(DeletionPlan deletions)
    {
        int allWindows = deletions.AllWindows;
        if (deletions.WindowCount < allWindows)
        {
            yield return WarningKind.JabWindows.Saying(
                $"{deletions.WindowCount:N0} evenly spaced deleted windows stand for all {allWindows:N0}."
            );
        }
    }
}
