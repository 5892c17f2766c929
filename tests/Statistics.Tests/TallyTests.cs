using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Tests;

/// <summary>Tallies in bounded memory against the same replicates kept one by one.</summary>
public class TallyTests
{
    private const int Replicates = 70_000;

    private static readonly ShardContext Context = new(LaneWidths.Widest, CancellationToken.None);

    [Theory]
    [InlineData(100, 1_000_000, 0.098)]
    [InlineData(1000, 1_000_000, 0.2)]
    [InlineData(1_000_000, 30, 0.2)]
    [InlineData(1_000_000, 20_000, 0.4)]
    [InlineData(1_000_000, 1_000_000, 0.8)]
    public void Only_a_long_round_with_bulky_tallies_gets_long_shards(double roundSeconds, long tallyBytes, double shardSeconds)
    {
        long shards = ShardSizes.PartsFor(CostModel.Current, (long)(roundSeconds * 1e6), 1e-6, roundSeconds, tallyBytes);
        Assert.Equal(shardSeconds, roundSeconds / shards, 0.001);
    }

    [Theory]
    [InlineData("sunspots.csv", "sunspots", "mean", 7, true)]
    [InlineData("sunspots.csv", "sunspots", "kurtosis", 40, true)]
    [InlineData("tiny.csv", "hit", "mean", 3, true)]
    [InlineData("tiny.csv", "x", "1/mean(x-0.3)", 2, false)]
    [InlineData("nile.csv", "flow", "median", 4, false)]
    public void Binning_costs_a_quantile_under_a_tenth_of_its_Monte_Carlo_error(
        string file,
        string column,
        string statistic,
        int length,
        bool isStudentized
    )
    {
        Resampler source = Source(Series.Load(file, column), statistic, length, isStudentized);
        Measure[] measures =
        [
            .. new[] { 1e-5, 0.001, 0.025, 0.5, 0.8, 0.9995 }.Select(level => new Measure(
                MeasureKind.Quantile,
                0,
                level,
                isStudentized
            )),
        ];
        ReplicateSample all = Sample(source, Replicates);

        // Twenty replicates place the first brackets so badly that they must be widened.
        foreach (int pilot in new[] { 4096, 20 })
        {
            Answer[] binned = Tallied(source, measures, Sample(source, pilot));
            Assert.All(measures.Zip(binned), pair =>
                Checks.Close(all.Answer(pair.First).Value, pair.Second.Value, 1e-8, 1e-8 + (all.Answer(pair.First).Error / 10))
            );
        }
    }

    [Fact]
    public void Counts_and_moments_equal_those_of_the_kept_replicates_and_their_errors_agree()
    {
        Resampler source = Source(Series.Sunspots, "ar:1", 6, isStudentized: true);
        Measure[] measures =
        [
            new(MeasureKind.Cdf, 0, 0.7, true),
            new(MeasureKind.Cdf, 1, -0.01),
            new(MeasureKind.Mean, 0),
            new(MeasureKind.Variance, 1),
            Measure.Covariance(0, 1),
            Measure.Covariance(0, 1) with
            {
                Clip = new(-0.02, 0.03),
            },
        ];
        ReplicateSample all = Sample(source, Replicates);
        Assert.All(measures.Zip(Tallied(source, measures, all)), pair =>
        {
            Checks.Close(all.Answer(pair.First).Value, pair.Second.Value, 1e-10);

            // An error from 32 groups is itself uncertain by 13%.
            Checks.Close(all.Answer(pair.First).Error, pair.Second.Error, 4 * 0.13);
        });
    }

    [Theory]
    [InlineData("skewness", Scheme.Moving)]
    [InlineData("ar:2", Scheme.Circular)]
    [InlineData("sharpe", Scheme.Nonoverlapping)]
    public void The_table_kernel_gives_the_replicates_that_weights_give(string statistic, Scheme scheme)
    {
        BoundStatistic bound = Series.Sunspots.Bound(statistic);
        Functional functional = bound.Functional;
        var layout = new BlockLayout(scheme, functional.SampleSize, 7, functional.SampleSize);
        ReplicateSample table = Sample(
            Assert.IsType<TableResampler>(ResamplingPaths.Open(bound, layout, 1, Guard.Relative)),
            200
        );
        ReplicateSample weights = Sample(new DirectResampler(bound, layout, 1, Guard.Relative, readsSeries: false), 200);
        for (int component = 0; component < functional.Components.Count; component++)
        {
            Assert.All(weights.Sorted(component, true).Zip(table.Sorted(component, true)), pair =>
                Checks.Close(pair.First, pair.Second, 1e-8, 1e-10)
            );
        }
    }

    [Fact]
    public void The_coupled_sweep_gives_the_effects_that_redrawing_each_window_gives()
    {
        BoundStatistic bound = Series.Load("ar1-800.csv", "x").Bound("ar:2");
        Functional functional = bound.Functional;
        var layout = new BlockLayout(Scheme.Moving, functional.SampleSize, 38, functional.SampleSize);
        var collections = DeletionPlan.Deleting(layout.Blocks.Chains, 150, 500);
        Measure[] measures = [new(MeasureKind.Cdf, 0, 0.5, true), new(MeasureKind.Variance, 2)];
        Answer[] Jackknifed(Resampler source) =>
            Run(
                new TallyPlan(source, measures, JabMethod.Coupled, collections, source.Centres(collections), Planner.Fresh()),
                Sample(source, 1),
                100
            );

        Answer[] swept = Jackknifed(ResamplingPaths.Open(bound, layout, 1, Guard.Relative)),
            redrawn = Jackknifed(new DirectResampler(bound, layout, 1, Guard.Relative, readsSeries: false));
        Assert.All(redrawn.SelectMany(answer => answer.Jab!.Effects).Zip(swept.SelectMany(answer => answer.Jab!.Effects)), pair =>
            Checks.Close(pair.First, pair.Second, 1e-7, 1e-13)
        );
    }

    [Fact]
    public void The_bucket_sort_sorts() => Seeded.Cases(300, random =>
        {
            double power = random.Pick(0, 1, 5, -3, -40),
                scale = random.Pick(1, 1e-310, 1e-3);
            double[] values =
            [
                .. Enumerable
                    .Range(0, random.Pick(0, 1, 2, 50, 2000))
                    .Select(_ => scale * random.Pick(-1, 1) * Math.Pow(random.Next(1, 500) / 500.0, power)),
            ];
            Assert.Equal(values.Order(), BucketSort.Sorted(values));
        });

    private static Resampler Source(DataSet data, string statistic, int length, bool isStudentized)
    {
        BoundStatistic bound = data.Bound(statistic);
        Functional functional = bound.Functional;
        return ResamplingPaths.Open(
            bound,
            new BlockLayout(Scheme.Moving, functional.SampleSize, length, functional.SampleSize),
            1,
            isStudentized ? Guard.Relative : null
        );
    }

    private static ReplicateSample Sample(Resampler source, int replicates)
    {
        FoldStep step = ReplicateSample.Draw(source, replicates, Planner.Fresh());
        step.RunHere(Context);
        return new ReplicateSample(source, step.Total.Values);
    }

    private static Answer[] Tallied(Resampler source, Measure[] measures, ReplicateSample pilot) =>
        Run(TallyPlan.Plain(source, measures, Planner.Fresh()), pilot, Replicates);

    private static Answer[] Run(TallyPlan plan, ReplicateSample pilot, int replicates)
    {
        var step = new TallyStep(plan, pilot, new Effort(replicates), (_, _) => null);
        step.RunHere(Context);
        return step.Answers;
    }
}
