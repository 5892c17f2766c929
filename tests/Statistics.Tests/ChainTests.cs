using MathNet.Numerics.Statistics;

namespace JabCluster.Statistics.Tests;

public class ChainTests
{
    private static readonly double[][] Three =
    [
        Series.Autoregressive(90, 0.7, seed: 1),
        Series.Autoregressive(60, 0.7, seed: 2),
        Series.Autoregressive(75, 0.7, seed: 3),
    ];

    private static DataSet Forward => DataSet.OfChains(Three);
    private static DataSet Backward => DataSet.OfChains([.. Three.Reverse()]);

    // Anything that crossed from one chain to the next would meet other rows when the chains change places.
    [Theory]
    [InlineData("mean")]
    [InlineData("sd")]
    [InlineData("autocorrelation:2")]
    [InlineData("ar:2")]
    [InlineData("trend")]
    [InlineData("huber")]
    [InlineData("mean(x*lag(x,3)) + autocovariance(x - lag(x,1), 1)")]
    [InlineData("median(x - lag(x,1)) + mean(x)")]
    public void The_order_of_the_chains_changes_no_closed_form(string statistic)
    {
        double?[] Figures(DataSet data) =>
            [
                .. new[] { VarianceMethod.Jackknife, VarianceMethod.Influence, VarianceMethod.Subseries }
                    .Where(method => (method, statistic) != (VarianceMethod.Subseries, "trend"))
                    .Where(method =>
                        method != VarianceMethod.Influence || !statistic.StartsWith("median", StringComparison.Ordinal)
                    )
                    .SelectMany(method => data.Variance(new() { Statistic = statistic, Method = method }).Estimates)
                    .SelectMany(estimate => new[] { estimate.Value, estimate.StandardError, estimate.EffectiveSize }),
                data.Select(new() { Statistic = statistic }).Unrounded,
                data.Select(new() { Statistic = statistic, Method = BlockLengthSelector.Hhj }).Unrounded,
            ];

        Assert.All(Figures(Forward).Zip(Figures(Backward)), pair => Checks.Close(pair.First!.Value, pair.Second, 1e-7));
    }

    [Fact]
    public void A_lagged_statistic_uses_only_the_pairs_within_a_chain()
    {
        double[] products = [.. Three.SelectMany(chain => chain.Zip(chain.Skip(2), (early, late) => early * late))];
        var registry = new StatisticRegistry();
        registry.Add("product", new LaggedProduct());

        VarianceResult[] results =
        [
            .. new[] { "mean(x*lag(x,2))", "product" }.Select(statistic =>
                Forward.Variance(
                    new()
                    {
                        Statistic = statistic,
                        Method = VarianceMethod.Influence,
                        BlockLength = 4,
                    },
                    registry
                )
            ),
        ];

        Assert.All(results, result => Assert.Equal((products.Length, 3), (result.N, result.Chains)));
        Assert.All(results, result => Checks.Close(products.Average(), result.Estimates[0].Value, 1e-12));
        Checks.Close(results[0].Estimates[0].StandardError!.Value, results[1].Estimates[0].StandardError, 1e-9);
    }

    [Theory]
    [InlineData(Scheme.Moving, JabMethod.Exact)]
    [InlineData(Scheme.Circular, JabMethod.Exact)]
    [InlineData(Scheme.Nonoverlapping, JabMethod.Exact)]
    [InlineData(Scheme.Moving, JabMethod.Edgeworth)]
    [InlineData(Scheme.Moving, JabMethod.Coupled)]
    [InlineData(Scheme.Moving, JabMethod.Smoothed)]
    public void Blocks_and_deleted_windows_lie_within_a_chain(Scheme scheme, JabMethod method)
    {
        const int Length = 7;
        const int Delete = 5;
        double[][] blocks = Array.ConvertAll(Three, chain => BlockMeans(chain, Length, scheme));
        double[] all = [.. blocks.SelectMany(means => means)];
        double VarianceOf(IEnumerable<double> means) => Length * means.PopulationVariance() / Forward.Rows;
        IEnumerable<int> windows = blocks.SelectMany(
            (means, chain) => Enumerable.Range(blocks[..chain].Sum(earlier => earlier.Length), means.Length - Delete + 1)
        );
        double jab =
            (all.Length - Delete)
            / (double)Delete
            * windows.Average(first => Math.Pow(VarianceOf([.. all[..first], .. all[(first + Delete)..]]) - VarianceOf(all), 2));

        TargetResult found = Forward
            .Run(
                new()
                {
                    Scheme = scheme,
                    BlockLength = Length,
                    Delete = Delete,
                    Jab = method,
                    Targets = ["variance"],
                    Replicates = 40_000,
                    Calibrate = false,
                }
            )
            .Estimates[0]
            .Targets[0];

        Checks.Close(VarianceOf(all), found.Value, 1e-9, 4 * found.MonteCarloError!.Value);
        Assert.InRange(found.Jab!.VarianceError ?? 0, 0, jab / 8);
        Checks.Close(jab, found.Jab.Variance, 1e-6, 4 * (found.Jab.VarianceError ?? 0));
    }

    [Theory]
    [InlineData(Scheme.Moving)]
    [InlineData(Scheme.Circular)]
    [InlineData(Scheme.Nonoverlapping)]
    [InlineData(Scheme.Stationary)]
    public void A_resamples_rows_and_weights_agree_and_a_run_stays_in_its_chain(Scheme scheme)
    {
        // Were runs to cross, row 20 would be followed by row 21 as often as any row by its neighbour.
        var chains = new ChainSet([20, 20]);
        DataColumn[] rows = [new("row", Enumerable.Range(0, 40).Select(row => (double)row).ToArray())];
        var layout = new BlockLayout(SchemeCatalogue.Of(scheme), chains, 8, 40);
        Func<long, Resample> draw = layout.Scheme.Open(layout, 1, rows);
        int crossings = 0;
        for (int replicate = 0; replicate < 500; replicate++)
        {
            Resample resample = draw(replicate);
            double[] series = resample.Series(rows)[0].Values.ToArray();
            Assert.Equal(
                rows[0].Values.ToArray().Select(row => (double)series.Count(drawn => drawn == row)),
                resample.Weights().ToArray()
            );
            crossings += series.Zip(series.Skip(1)).Count(pair => pair is (19, 20) or (39, 0));
        }

        // Only a new block can start there by chance: about 6 times in all, against 900 if runs crossed.
        Assert.InRange(crossings, 0, 25);
    }

    [Fact]
    public void Every_scheme_and_selector_gives_about_the_error_of_independent_chains()
    {
        DataSet data = DataSet.OfChains([
            .. Enumerable.Range(0, 8).Select(seed => Series.Autoregressive(400 + (20 * seed), 0.4, seed)),
        ]);
        double exact = 1 / (0.6 * Math.Sqrt(data.Rows));
        var quick = new RunRequest
        {
            Replicates = 400,
            Jab = JabMethod.Off,
            Calibrate = false,
        };
        RunRequest[] requests =
        [
            .. Enum.GetValues<Scheme>().Where(scheme => scheme != Scheme.Iid).Select(scheme => quick with { Scheme = scheme }),
            .. Enum.GetValues<BlockLengthSelector>().Select(selector => quick with { BlockLength = selector }),
        ];

        // Blocks of about 15 leave a bias of 4% and a sampling error of 4%, and the replicates add 3.5%.
        Assert.All(requests, request => Checks.Close(exact, data.Run(request).Estimates[0].StandardError, 0.25));
    }

    [Fact]
    public void Chains_that_disagree_get_Students_interval_on_their_means()
    {
        double[] levels = [0, 3, 5, 11];
        double[][] chains =
        [
            .. levels.Select((level, seed) => Array.ConvertAll(Series.Autoregressive(500, 0.5, seed), value => value + level)),
        ];
        double[] means = Array.ConvertAll(chains, chain => chain.Average());
        double error = means.StandardDeviation() / 2;

        RunResult result = DataSet.OfChains(chains).Run(new() { Replicates = 4000 });

        Estimate estimate = result.Estimates[0];
        Assert.Equal(500, result.BlockLength);
        Checks.Close(means.PopulationStandardDeviation() / 2, estimate.StandardError, 0.05);
        Checks.Close(error, estimate.Calibrated!.StandardError, 0.1);
        Assert.InRange((estimate.Calibrated.Upper!.Value - estimate.Value) / error, 3.18, 3.6);
        Assert.InRange(estimate.EffectiveSize!.Value, 3, 5);
    }

    [Fact]
    public void A_chain_no_longer_than_a_block_still_counts_by_its_rows()
    {
        DataSet data = DataSet.OfChains([.. Three.Select(chain => Array.ConvertAll(chain, value => value + chain.Length))]);
        var analysis = new Analysis(new RunRequest(), data, null);

        Checks.Close(analysis.Statistic.Estimate[0], analysis.Resampler(blockLength: 60).Centre[0], 0, 1e-12);
    }

    [Fact]
    public void A_statistic_of_ordered_rows_is_its_mean_over_the_chains()
    {
        var registry = new StatisticRegistry();
        registry.Add("last", new LastRow());

        RunResult result = Forward.Run(new() { Statistic = "last", Replicates = 100 }, registry);

        Checks.Close(Three.Sum(chain => chain.Length * chain[^1]) / Forward.Rows, result.Estimates[0].Value, 1e-12);
    }

    [Theory]
    [InlineData(Scheme.Moving)]
    [InlineData(Scheme.Circular)]
    [InlineData(Scheme.Stationary)]
    public void A_drawdowns_paths_are_those_of_their_saved_rows(Scheme scheme)
    {
        DataSet data = DataSet.OfChains([.. Three.Select(chain => Array.ConvertAll(chain, value => value / 100))]);
        double[] rows = data.Values();
        double Plain(IEnumerable<double> path) =>
            1
            - Math.Exp(
                -path.Aggregate((Below: 0.0, Most: 0.0), (state, row) =>
                    (Math.Max(0, state.Below - row), Math.Max(state.Most, state.Below - row))
                ).Most
            );
        var request = new RunRequest
        {
            Statistic = "drawdown",
            Scheme = scheme,
            BlockLength = 25,
            Horizon = 110,
            Replicates = 200,
        };

        RunResult result = data.Run(request);

        var draws = new Draws(data, request, result);
        CancellationToken token = TestContext.Current.CancellationToken;
        Checks.Close(data.ChainSet.Ranges.Max(chain => Plain(rows[chain])), result.Estimates[0].Value, 1e-12);
        Assert.All(draws.Indices(token).Zip(draws.Replicates(token)), draw =>
            Checks.Close(Plain(draw.First.Select(row => rows[row - 1])), draw.Second[0], 1e-10)
        );
    }

    [Fact]
    public void Saved_rows_count_from_the_data_as_given_whatever_the_burn_in_and_lag()
    {
        double[] rows = Forward.Values();
        var request = new RunRequest
        {
            Statistic = "mean(x*lag(x,2))",
            BurnIn = 9,
            BlockLength = 6,
            Replicates = 100,
            Jab = JabMethod.Off,
        };

        var draws = new Draws(Forward, request, Forward.Run(request));

        CancellationToken token = TestContext.Current.CancellationToken;
        int[] allowed =
        [
            .. Forward.ChainSet.Ranges.SelectMany(chain => Enumerable.Range(1, rows.Length).Take(chain).Skip(9).SkipLast(2)),
        ];
        Assert.Equal(allowed, draws.Indices(token).SelectMany(drawn => drawn).Union(allowed).Order());
        Assert.All(draws.Indices(token).Zip(draws.Replicates(token)), draw =>
            Checks.Close(draw.First.Average(row => rows[row - 1] * rows[row + 1]), draw.Second[0], 1e-10)
        );
    }

    [Fact]
    public void Any_chains_give_a_result_or_a_refusal() => Seeded.Cases(120, random =>
        {
            int longest = random.Pick(3, 8, 40, 300);
            int count = longest < 10 ? random.Pick(2, 5, 260) : random.Pick(2, 3, 9);
            DataSet data = DataSet.OfChains([
                .. Enumerable
                    .Range(0, count)
                    .Select(_ => Series.Autoregressive(random.Next(2, longest), random.Pick(0, 0.9, 1), random.Next())),
            ]);
            var request = new RunRequest
            {
                Statistic = random.Pick(
                    "mean",
                    "sd",
                    "median",
                    "autocorrelation:1",
                    "ar:2",
                    "trend",
                    "mean(x*lag(x,1))",
                    "shortfall:0.2",
                    "drawdown(x/99)"
                ),
                Scheme = random.Pick(Enum.GetValues<Scheme>()),
                Period = random.Pick<int?>(null, null, 3),
                Replicates = 64,
            };

            RunResult? result = null;
            Exception? refusal = Record.Exception(() => result = (RunResult)data.Execute(request));

            Assert.True(refusal is null or JabInputException, refusal?.ToString());
            Assert.True(result is null || result.BlockLength <= data.Chains.Min(chain => chain.Rows));
        });

    [Fact]
    public void Chains_that_cannot_be_used_are_refused_by_name()
    {
        DataSet stub = DataSet.OfChains([Three[0], [1, 2]]);

        Assert.Contains(
            "chain '2' has 2",
            Assert.Throws<JabInputException>(() => stub.Run(new() { Statistic = "ar:1" })).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "shortest chain",
            Assert.Throws<JabInputException>(() => Forward.Run(new() { BlockLength = 61 })).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            "225",
            Assert.Throws<JabInputException>(() => Forward.WithChains([new("a", 5), new("b", 5)])).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(stub.Run(new() { Replicates = 100 }).Warnings, warning => warning.Code == "block-length-capped");
    }

    private static double[] BlockMeans(double[] chain, int length, Scheme scheme) =>
        [
            .. Enumerable
                .Range(0, scheme == Scheme.Circular ? chain.Length : chain.Length - length + 1)
                .Where(start => scheme != Scheme.Nonoverlapping || start % length == 0)
                .Select(start => Enumerable.Range(start, length).Average(row => chain[row % chain.Length])),
        ];

    private sealed class LaggedProduct : CustomStatistic
    {
        public override int Lag => 2;
        public override bool HasInfluence => true;

        public override void Evaluate(IReadOnlyList<DataColumn> columns, ReadOnlySpan<double> weights, Span<double> values)
        {
            double[] products = new double[weights.Length];
            Influence(columns, weights, 0, products);
            values[0] = Sums.Dot(products, weights) / Sums.Total(weights);
        }

        public override void Influence(
            IReadOnlyList<DataColumn> columns,
            ReadOnlySpan<double> weights,
            int component,
            Span<double> influence
        )
        {
            for (int row = 0; row < influence.Length; row++)
            {
                influence[row] = columns[0].Values.Span[row] * columns[0].Values.Span[row + 2];
            }
        }
    }

    private sealed class LastRow : OrderedStatistic
    {
        public override void Evaluate(IReadOnlyList<DataColumn> series, Span<double> values) =>
            values[0] = series[0].Values.Span[^1];
    }
}
