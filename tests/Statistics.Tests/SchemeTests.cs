using JabCluster.Statistics.Jobs;
using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics.Tests;

public class SchemeTests
{
    [Fact]
    public void Every_scheme_bears_its_public_name() =>
        Assert.All(Enum.GetValues<Scheme>(), name => Assert.Equal(OptionNames.Of(name), SchemeCatalogue.Of(name).Name));

    [Fact]
    public void A_resample_of_rows_is_the_same_as_weights_and_as_a_series() => Seeded.Cases(200, random =>
        {
            int rows = random.Next(4, 60);
            Scheme scheme = random.Pick(Scheme.Moving, Scheme.Circular, Scheme.Nonoverlapping, Scheme.Stationary);
            var layout = new BlockLayout(scheme, rows, random.Next(1, rows / 2), rows);
            DataColumn[] numbers = [new("row", Enumerable.Range(0, rows).Select(row => (double)row).ToArray())];

            Resample resample = layout.Scheme.Open(layout, random.Next(), numbers)(random.Next());

            double[] series = resample.Series(numbers)[0].Values.ToArray();
            Assert.Equal(layout.ResampleRows, series.Length);
            Assert.Equal(
                Enumerable.Range(0, rows).Select(row => (double)series.Count(drawn => drawn == row)),
                resample.Weights().ToArray()
            );
        });

    /// <summary>For normal noise of sd 3 these have closed forms: σ²/n, and 2σ⁴(n − 1)/n².</summary>
    [Theory]
    [InlineData("mean", 9.0 / 100)]
    [InlineData("variance", 2 * 81 * 99 / 1e4)]
    [InlineData("mean(x^2)", 2 * 81 / 100.0)]
    public void A_scheme_that_simulates_new_series_needs_nothing_but_its_own_class(string statistic, double variance)
    {
        var layout = new BlockLayout(new NormalNoise(), 100, 1, 100);
        var bootstrap = new Bootstrap(ResamplingPaths.Open(Series.Nile.Bound(statistic), layout, 1, null), Planner.Fresh());
        var question = new Measure(MeasureKind.Variance, 0);

        foreach (Step step in bootstrap.Begin(5000).Concat(bootstrap.Ask([question])))
        {
            step.RunHere(new ShardContext(LaneWidths.Widest, TestContext.Current.CancellationToken));
        }

        double factor = Target.Variance.Factor(0, bootstrap.Source);
        Checks.WithinError(variance, bootstrap[question].Value * factor, bootstrap[question].Error * factor, variance / 30);
    }

    private sealed class NormalNoise() : ResamplingScheme("noise", ResampleForm.Series)
    {
        public override string Describe(string rows) => "Normal noise";

        public override double DrawSeconds(BlockLayout layout, CostModel costs) => costs.Innovation * layout.SampleSize;

        public override Func<long, Resample> Open(BlockLayout layout, long seed, IReadOnlyList<DataColumn> data) =>
            replicate =>
            {
                double[] noise = new double[layout.SampleSize];
                Normal.Samples(new StreamRandom(new RandomStream(seed, Purpose.Simulation, replicate)), noise, 0, 3);
                return new SeriesResample([new DataColumn(data[0].Name, noise)]);
            };
    }
}
