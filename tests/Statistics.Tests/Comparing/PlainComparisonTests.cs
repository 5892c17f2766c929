namespace JabCluster.Statistics.Tests;

/// <summary>The kernels against the definitions, written out one number at a time on the same draws.</summary>
public class PlainComparisonTests
{
    private const int Length = 5;
    private const int Replicates = 199;

    [Theory]
    [InlineData(3)]
    [InlineData(21)]
    [InlineData(530)]
    public void The_step_down_and_the_test_of_superiority_count_what_their_definitions_do(int columns)
    {
        DataSet data = Rivals.Of(columns, rows: 62, step: 1.5 / columns);
        double[][] gains =
        [
            .. Enumerable.Range(1, columns - 1).Select(j => data.Values(0).Zip(data.Values(j), (a, b) => a - b).ToArray()),
        ];
        double[] t = Array.ConvertAll(gains, gain => Math.Sqrt(data.Rows) * gain.Average() / (LongRunSd(gain) + GuardOf(gain)));
        double[][] ofGain = Array.ConvertAll(gains, gain => Pivots(gain));
        double[][] pivots = [.. Enumerable.Range(0, Replicates).Select(r => ofGain.Select(own => own[r]).ToArray())];
        double[] stepDown = Array.ConvertAll(t, own =>
            PValue(pivots.Count(row => row.Where((_, j) => Math.Abs(t[j]) <= Math.Abs(own)).Max(Math.Abs) >= Math.Abs(own)))
        );
        double hopeless = -Math.Sqrt(2 * Math.Log(Math.Log(data.Rows)));
        double critical = pivots.Select(row => row.Max(Math.Abs)).Order().ElementAt(189);

        CompareResult result = data.Compare(Rivals.Blocks with { Replicates = Replicates, ConfidenceSet = false });

        int superior = pivots.Count(row => row.Select((x, j) => x + (t[j] < hopeless ? t[j] : 0)).Max() >= t.Max());
        Assert.Equal(t.Max() > 0 ? PValue(superior) : 1, result.SuperiorityPValue);
        for (int j = 0; j < t.Length; j++)
        {
            Candidate candidate = result.Candidates[j + 1];
            Assert.Equal(PValue(ofGain[j].Count(pivot => Math.Abs(pivot) >= Math.Abs(t[j]))), candidate.PValue);
            Assert.Equal(stepDown.Where((_, other) => Math.Abs(t[other]) >= Math.Abs(t[j])).Max(), candidate.AdjustedPValue);
            Checks.Close(-gains[j].Average(), candidate.Difference, 1e-10);
            Assert.InRange((candidate.Upper - candidate.Difference)!.Value / (gains[j].Average() / t[j]) / critical, 1, 1.002);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(19)]
    public void The_confidence_set_counts_what_its_definition_does(int columns)
    {
        DataSet data = Rivals.Of(columns, rows: 62, step: 1.0 / columns);
        int draws = data.Rows / Length;
        double[][] tables = [.. Enumerable.Range(0, columns).Select(j => BlockMeans(data.Values(j)))];
        double[][] means = Array.ConvertAll(tables, table => Drawn(table).Select(drawn => drawn.Average()).ToArray());
        double Sd(int i, int j) =>
            i == j ? 1 : Math.Sqrt(tables[i].Zip(tables[j], (a, b) => (a - b) * (a - b)).Average() / draws);
        double Deficit(int i, int j) =>
            Math.Sqrt((double)data.Rows / (draws * Length)) * (data.Values(i).Average() - data.Values(j).Average()) / Sd(i, j);

        CompareResult result = data.Compare(Rivals.Blocks with { Replicates = Replicates });

        List<int> left = [.. Enumerable.Range(0, columns)];
        double pValue = 0;
        while (left.Count > 0)
        {
            (int I, int J, double Sd)[] pairs = [.. left.SelectMany(i => left.Select(j => (i, j, Sd(i, j))))];
            (int worst, int best, _) = pairs.MaxBy(pair => Deficit(pair.I, pair.J));
            double statistic = Deficit(worst, best);
            int reached = Enumerable
                .Range(0, Replicates)
                .Count(r => pairs.Max(pair => (means[pair.I][r] - means[pair.J][r]) / pair.Sd) >= statistic);
            pValue = Math.Max(pValue, PValue(reached));
            Assert.Equal(
                (pValue, pValue > 0.05),
                (result.Candidates[worst].ConfidenceSetPValue, result.Candidates[worst].InConfidenceSet)
            );
            left.Remove(worst);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public unsafe void Simulated_pivots_are_those_of_each_model_run_by_itself(int chainCount)
    {
        const int Columns = 11;
        const int Freedom = 6;
        var chains = new ChainSet(Enumerable.Repeat(90 / chainCount, chainCount));
        double[][] series = [.. Enumerable.Range(1, Columns).Select(seed => Series.Autoregressive(90, 0.7, seed))];
        var model = new JointModel(chains, Freedom, 4, seed: 9);
        double[][] simulated = Array.ConvertAll(series, own => SimulateAlone(model, own, replicate: 2));
        double PivotOf(double[] values) => values.Average() / model.Cosines.Of(values, Freedom);
        using var scratch = new Statistics.Scratch();
        double* found = scratch.Take<double>(4 * Lanes.Count);
        double[] Third(PivotSource source)
        {
            PivotSampler sampler = source.Open<Fourfold<ScalarLanes>>(scratch, CancellationToken.None);
            sampler.Draw(0, 3);
            List<double> pivots = [];
            for (int tile = 0; tile < source.Tiles; tile++)
            {
                sampler.Fill(tile, found);
                pivots.AddRange(new Span<double>(found + (2 * Lanes.Count), Lanes.Count));
            }

            return [.. pivots];
        }

        double[] gains = Third(new SimulatedGains(Columns, item => series[item], model));
        double[] pairs = Third(new SimulatedPairs(Columns, item => series[item], model));

        for (int item = 0; item < Columns; item++)
        {
            IEnumerable<double> against = simulated[..item]
                .Select(other => Math.Abs(PivotOf([.. simulated[item].Zip(other, (a, b) => a - b)])));
            Checks.Close(PivotOf(simulated[item]), gains[item], 1e-9);
            Checks.Close(against.DefaultIfEmpty().Max(), pairs[item], 1e-9);
        }

        Assert.All([.. gains[Columns..], .. pairs[Columns..]], pivot => Assert.Equal(0, pivot));
    }

    private static double[] SimulateAlone(JointModel model, double[] series, long replicate)
    {
        (ModelSource source, double sd) = model.FitOne(series);
        var stream = new RandomStream(model.Seed, Purpose.Calibration, replicate);
        List<double> values = [];
        for (int chain = 0; chain < model.Chains.Count; chain++)
        {
            int[] draws = new int[model.BurnInOf(chain) + model.Chains.Lengths[chain]];
            for (int step = 0; step < draws.Length; step++)
            {
                draws[step] = stream.NextIndex(model.ShockRows);
            }

            values.AddRange(source.Simulate(draws).Skip(model.BurnInOf(chain)).Select(value => sd * value));
        }

        return [.. values];
    }

    private static double PValue(int reached) => (reached + 1.0) / (Replicates + 1);

    private static double[] BlockMeans(double[] x) =>
        [.. x.Select((_, start) => Enumerable.Range(start, Length).Average(row => x[row % x.Length]) - x.Average())];

    private static double GuardOf(double[] x) => Math.Sqrt(Length * BlockMeans(x).Average(mean => mean * mean)) / x.Length;

    private static IEnumerable<double[]> Drawn(double[] table) =>
        Enumerable
            .Range(0, Replicates)
            .Select(replicate =>
            {
                int[] blocks = new int[table.Length / Length];
                BlockScheme.DrawIndices(1, Purpose.Blocks, replicate, table.Length, blocks);
                return Array.ConvertAll(blocks, block => table[block]);
            });

    private static double[] Pivots(double[] gain)
    {
        double guard = GuardOf(gain);
        double PivotOf(double[] drawn)
        {
            double mean = drawn.Average();
            return Math.Sqrt(drawn.Length * Length)
                * mean
                / (Math.Sqrt(Length * drawn.Average(x => (x - mean) * (x - mean))) + guard);
        }

        return [.. Drawn(BlockMeans(gain)).Select(PivotOf)];
    }

    private static double LongRunSd(double[] x)
    {
        double mean = x.Average();
        double total = 0;
        for (int lag = 0; lag < 2 * Length; lag++)
        {
            double u = lag / (2.0 * Length);
            double parzen = u <= 0.5 ? 1 - (6 * u * u * (1 - u)) : 2 * Math.Pow(1 - u, 3);
            total += (lag == 0 ? 1 : 2) * parzen * x.Zip(x.Skip(lag), (a, b) => (a - mean) * (b - mean)).Sum();
        }

        return Math.Sqrt(total / x.Length);
    }
}
