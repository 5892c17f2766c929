using System.Text.Json;

namespace JabCluster.Campaigns.Tests;

public class OwnCodeTests
{
    private const string Uniform = "{ 'generator': 'uniform', 'truth': [{ 'value': 0.5 }] }";
    private const string Midrange = "{ 'name': 'own', 'kind': 'procedure', 'procedure': 'midrange' }";

    private static StatisticRegistry Registry =>
        new StatisticRegistry().AddGenerator("uniform", new Uniforms()).AddProcedure("midrange", new Midranges());

    [Fact]
    public void Own_parts_are_measured_against_their_closed_forms()
    {
        const int N = 10;

        CampaignCell cell = Study.Of(Uniform, Midrange, runs: 20_000, n: N).Run(statistics: Registry).Cells[0];

        cell.Find("estimate", "variance").IsNear(1.0 / (2 * (N + 1) * (N + 2)));
        cell.Find("interval", "coverage").IsNear(1 - Math.Pow(0.5, N - 1), largestError: 0.001);
        cell.Find("test", "rejection").IsNear(0.05);
        cell.Find("range", "mean").IsNear((N - 1.0) / (N + 1));
    }

    [Fact]
    public void Own_and_built_in_parts_mix_and_are_paired()
    {
        const string Models = """
            { 'name': 'u', 'generator': 'uniform', 'grid': { 'width': [1, 4] }, 'truth': [{ 'at': { 'width': 4 }, 'value': 2 }] },
            { 'name': 'ar', 'grid': { 'ar': [0.2], 'mean': [0, 7] } }
            """;
        const string Analyses = """
            { 'name': 'ours', 'blockLength': 2, 'replicates': 200 },
            { 'name': 'own', 'kind': 'procedure', 'procedure': 'midrange',
              'grid': { 'shift': [0, 1] }, 'compare': [{ 'with': 'ours' }] }
            """;

        CampaignResult result = Study.Of(Models, Analyses, more: "'truthSeries': 8").Run(statistics: Registry);

        TrueValue TruthOf(string model) => result.Cell(model, 50, "own shift=0").Truths[0];
        Assert.Equal(
            ("simulation", "file", 7),
            (TruthOf("u width=1").Source, TruthOf("u width=4").Source, TruthOf("ar ar=0.2 mean=7").Value)
        );
        Assert.Equal(0.5, TruthOf("u width=1").Value!.Value, 0.002);
        CampaignCell shifted = result.Cell("u width=4", 50, "own shift=1");
        shifted.Find("estimate minus ours", "mean").IsNear(1);
        double ours = result.Cell("u width=4", 50, "ours").Find("studentized interval", "coverage").Value!.Value;
        Assert.Equal(1 - ours, shifted.Find("interval coverage minus ours", "mean").Value!.Value, 1e-12);
        Assert.Equal(["shift", "width"], shifted.Grid.Keys);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    [InlineData(64)]
    [InlineData(256)]
    public void The_size_of_shards_changes_no_byte(int runsInShard)
    {
        RunOutcome Run(long run, ShardContext _) =>
            run % 97 == 0
                ? throw new JabInputException("No.")
                : new([new(Quantity.Estimate(""), Math.Sin(run), Math.Cos(run))], [new("odd", $"{run}")]);
        var batch = new Batch(1000, () => 1, 0, Run) { IsTimed = true };
        string SumOf(int size)
        {
            List<RunValue> values = [];
            var sum = new SumByTree(batch, values.Add);
            for (long first = 1; first <= batch.Runs; first += size)
            {
                sum.Merge(sum.RunShard(first, Math.Min(first + size - 1, batch.Runs), default));
                using var saved = new MemoryStream();
                sum.Save(new BinaryWriter(saved));
                sum = new SumByTree(batch, values.Add);
                sum.Load(new BinaryReader(new MemoryStream(saved.ToArray())));
            }

            Assert.Equal((1000, 1000), (sum.Totals.Runs, values.Count));
            return JsonSerializer.Serialize(new { Totals = sum.Totals.ToTally(), values });
        }

        Assert.Equal(SumOf(1024), SumOf(runsInShard));
    }

    [Fact]
    public void An_exception_fails_its_run_only()
    {
        const string Analysis = "{ 'kind': 'procedure', 'procedure': 'midrange', 'parameters': { 'fails': 0.1 } }";

        CampaignCell cell = Study.Of(Uniform, Analysis, runs: 1000).Run(statistics: Registry).Cells[0];

        Assert.InRange(cell.Failed, 70, 130);
        Assert.Equal("'midrange' threw ArithmeticException: Bad luck.", Assert.Single(cell.Failures).Message);
    }

    [Fact]
    public void Every_way_to_draw_from_a_runs_stream_depends_on_the_run()
    {
        static long[] Draws(int run)
        {
            var random = new StreamRandom(new RandomStream(1, Purpose.Simulation, run));
            byte[] bytes = new byte[8];
            random.NextBytes(bytes);
            return
            [
                BitConverter.ToInt64(bytes),
                random.Next(int.MinValue, int.MaxValue),
                random.NextInt64(),
                (long)(1e6 * random.NextSingle()),
            ];
        }

        Assert.All(Draws(1).Zip(Draws(2)), pair => Assert.NotEqual(pair.First, pair.Second));
        Assert.Equal(Draws(1), Draws(1));
        Assert.Equal(
            300_000,
            Enumerable.Range(1, 300_000).Select(run => ProgramPart.SeedOf(-5, run)).Where(seed => seed >= 0).Distinct().Count()
        );
    }

    [Theory]
    [InlineData("{ 'generator': 'unifrom' }", Midrange, "Did you mean")]
    [InlineData("{ 'generator': 'midrange' }", Midrange, "no generator")]
    [InlineData("{ 'generator': 'uniform', 'ar': 0.5 }", Midrange, "no keys of the built-in process")]
    [InlineData("{ 'parameters': { 'a': 1 } }", Midrange, "needs a \"generator\"")]
    [InlineData("{ 'grid': { 'rho': [1] } }", Midrange, "rho")]
    [InlineData("{ 'generator': 'uniform', 'truth': [{ 'at': { 'width': 2 }, 'value': 1 }] }", Midrange, "no point")]
    [InlineData("{}", "{ 'kind': 'procedure' }", "procedure")]
    [InlineData("{}", "{ 'kind': 'procedure', 'procedure': 'midrange', 'replicates': 9 }", "replicates")]
    [InlineData("{}", "{ 'kind': 'procedure', 'procedure': 'midrange', 'statistic': 'beta' }", "\"truth\"")]
    [InlineData("{}", "{ 'kind': 'procedure', 'procedure': 'midrange', 'statistic': 'ar:2' }", "several components")]
    public void A_mistake_is_refused_with_its_cause(string model, string analysis, string cause) =>
        Assert.Contains(
            cause,
            Assert.Throws<JabInputException>(() => new Campaign(Study.Of(model, analysis), Registry)).Message,
            StringComparison.Ordinal
        );

    private static double Parameter(JsonElement parameters, string name, double usual) =>
        parameters.TryGetProperty(name, out JsonElement value) ? value.GetDouble() : usual;

    private sealed class Uniforms : IGenerator
    {
        public DataSet Generate(int n, JsonElement parameters, Random random)
        {
            double width = Parameter(parameters, "width", 1);
            return DataSet.Of(Enumerable.Range(0, n).Select(_ => width * random.NextDouble()).ToArray());
        }
    }

    private sealed class Midranges : IProcedure
    {
        public ProcedureAnswer Analyse(DataSet data, JsonElement parameters, Random random)
        {
            double[] values = data.Columns[0].Values.ToArray();
            return random.NextDouble() < Parameter(parameters, "fails", 0)
                ? throw new ArithmeticException("Bad luck.")
                : new ProcedureAnswer
                {
                    Estimate = Parameter(parameters, "shift", 0) + ((values.Min() + values.Max()) / 2),
                    Lower = values.Min(),
                    Upper = values.Max(),
                    PValue = random.NextDouble(),
                    Others = new Dictionary<string, double> { ["range"] = values.Max() - values.Min() },
                };
        }
    }
}
