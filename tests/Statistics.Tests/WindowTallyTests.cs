using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Tests;

/// <summary>
/// The kernels skip replicates far from a point and update sums along the windows. Here every replicate is evaluated afresh in
/// every window.
/// </summary>
public class WindowTallyTests
{
    private const int From = 3,
        To = 140,
        Delete = 5;

    // Blocks of two make 400 draws, more than one chunk; the logarithm is undefined on some resamples.
    [Theory]
    [InlineData(JabMethod.Coupled, "mean", 20, 64)]
    [InlineData(JabMethod.Coupled, "mean", 2, 7)]
    [InlineData(JabMethod.Coupled, "variance", 2, 37)]
    [InlineData(JabMethod.Coupled, "log(mean(x*lag(x,3))-mean(x*lag(x,4)))", 30, 150)]
    [InlineData(JabMethod.Reuse, "mean", 20, 64)]
    [InlineData(JabMethod.Reuse, "log(mean(x*lag(x,3))-mean(x*lag(x,4)))", 30, 150)]
    public void Every_window_has_the_counts_and_sums_of_its_own_replicates(
        JabMethod method,
        string statistic,
        int length,
        int windows
    )
    {
        BoundStatistic bound = Series.Load("ar1-800.csv", "x").Bound(statistic);
        Functional functional = bound.Functional;
        Resampler source = ResamplingPaths.Open(
            bound,
            new BlockLayout(Scheme.Moving, functional.SampleSize, length, functional.SampleSize),
            1,
            Guard.Relative
        );
        var collections = DeletionPlan.Deleting(source.Layout.Blocks.Chains, Delete, windows);
        Measure[] measures =
        [
            new(MeasureKind.Cdf, 0, 0.3, true),
            new(MeasureKind.Cdf, 0, -0.02),
            new(MeasureKind.Quantile, 0, 0.1, true),
            new(MeasureKind.Quantile, 0, 0.9, true),
            new(MeasureKind.Quantile, 0, 0.7),
            new(MeasureKind.Variance, 0),
        ];
        var plan = new TallyPlan(source, measures, method, collections, source.Centres(collections), Planner.Fresh());
        var random = new Random(1);
        Bracket[] brackets =
        [
            .. new[] { -1.4, 1.1, 0.02 }.SelectMany(lower =>
                collections.Starts.Select(_ => new Bracket(
                    lower * (1 + (0.1 * random.NextDouble())),
                    lower + (0.3 * Math.Abs(lower))
                ))
            ),
        ];
        Tally[] tallies =
        [
            .. Enum.GetValues<LaneWidth>()
                .Where(width => width <= LaneWidths.Widest)
                .Select(width => width.Run(new TallyShard(plan, brackets, 0, From, To, CancellationToken.None))),
        ];
        Assert.All(tallies, tally => Assert.Equal(tallies[0].Counts, tally.Counts));
        Assert.All(tallies, tally => Assert.Equal(tallies[0].Values, tally.Values));
        Assert.Equal(statistic.StartsWith("log", StringComparison.Ordinal), tallies[0].Counts[0] < To - From);

        for (int collection = 0; collection < collections.CollectionCount; collection++)
        {
            long Count(int field) => tallies[0].Counts[(field * collections.CollectionCount) + collection];
            List<(double Root, double Pivot)> replicates = Afresh(plan, collection);
            int AtMost(Measure measure, double point) =>
                replicates.Count(replicate => (measure.IsStudentized ? replicate.Pivot : replicate.Root) <= point);
            Assert.Equal(replicates.Count, Count(0));
            for (int i = 0; i < measures.Length - 1; i++)
            {
                Bracket? bracket =
                    measures[i].Kind == MeasureKind.Quantile
                        ? brackets[(plan.QuantileNumber[i] * collections.CollectionCount) + collection]
                        : null;
                Assert.Equal(AtMost(measures[i], bracket?.Lower ?? measures[i].Argument), Count(plan.FirstCount[i]));
                for (int bins = 1; bracket is not null && bins <= plan.Bins; bins++)
                {
                    Assert.Equal(
                        AtMost(measures[i], bracket.Lower + ((bracket.Upper - bracket.Lower) * bins / plan.Bins)),
                        Enumerable.Range(plan.FirstCount[i], bins + 1).Sum(Count)
                    );
                }
            }

            Checks.Close(replicates.Sum(replicate => replicate.Root), tallies[0].Values[collection], 1e-8, 1e-9);
            Checks.Close(
                replicates.Sum(replicate => replicate.Root * replicate.Root),
                tallies[0].Values[collections.CollectionCount + collection],
                1e-8
            );
        }
    }

    private static List<(double Root, double Pivot)> Afresh(TallyPlan plan, int collection)
    {
        Resampler source = plan.Source;
        var evaluated = new ReplicateEvaluator(source, readsSeries: false);
        var resample = new BlocksResample(source.Layout);
        int[] drawn = new int[source.Layout.BlocksPerResample],
            spares = new int[source.Layout.BlocksPerResample];
        int start = plan.Deletions.Starts[collection];
        bool IsDeleted(int block) => block >= start && block < start + Delete;
        List<(double, double)> replicates = [];
        for (int replicate = From; replicate < To; replicate++)
        {
            BlockScheme.DrawIndices(source.Seed, Purpose.Blocks, replicate, source.Layout.BlockCount, drawn);
            BlockScheme.DrawIndices(source.Seed, Purpose.SpareBlocks, replicate, source.Layout.BlockCount - Delete, spares);
            int Kept(int spare) => spare < start ? spare : spare + Delete;
            drawn.Zip(spares, (block, spare) => IsDeleted(block) ? Kept(spare) : block).ToArray().CopyTo(resample.Blocks, 0);
            evaluated.Evaluate(resample);
            double root = evaluated.Values[0] - plan.Centres[0][collection];
            if (double.IsFinite(root) && (plan.Method == JabMethod.Coupled || !drawn.Any(IsDeleted)))
            {
                replicates.Add((root, root / (Math.Sqrt(evaluated.Variances[0]) + source.Guards[0])));
            }
        }

        return replicates;
    }
}
