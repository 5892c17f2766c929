namespace JabCluster.Cli.Tests;

public sealed class ManySeriesTests : IDisposable
{
    private readonly Terminal _terminal = new();

    [Fact]
    public async Task A_comparison_gives_its_conclusion_a_row_for_each_column_and_a_plot_of_the_set()
    {
        Outcome run = await _terminal.SucceedAsync(
            "jab compare data/forecasts.csv --actual sunspots --benchmark average --replicates 999 --csv c.csv --report c.html"
        );

        Assert.Contains(
            "'ar2', 'ar1' and 'last-year' are better than the benchmark 'average'",
            run.Prose,
            StringComparison.Ordinal
        );
        Assert.Equal(
            ["name", "last-year", "last-cycle", "average", "ar1", "ar2"],
            File.ReadAllLines(_terminal.Files.PathOf("c.csv")).Select(line => line.Split(',')[0])
        );
        Assert.Contains("ruled out as the best", File.ReadAllText(_terminal.Files.PathOf("c.html")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("run wide.csv --each --null 0 --calibrate off --replicates 200")]
    [InlineData("compare wide.csv --better lower --replicates 200")]
    public async Task The_terminal_stays_short_and_names_stay_text_for_hundreds_of_series(string command)
    {
        const int Columns = 400;
        var random = new Random(1);
        string Row(int _) => string.Join(',', Enumerable.Range(0, Columns).Select(_ => random.Next(1000)));
        string header = string.Join(',', Enumerable.Range(0, Columns).Select(i => $"=<b>{i}"));
        File.WriteAllLines(_terminal.Files.PathOf("wide.csv"), [header, .. Enumerable.Range(0, 40).Select(Row)]);

        Outcome run = await _terminal.SucceedAsync($"jab {command} --csv out.csv --report out.html");

        string[] rows = File.ReadAllLines(_terminal.Files.PathOf("out.csv"));
        Assert.InRange(run.Output.Count(character => character == '\n'), 20, 60);
        Assert.Equal(Columns, rows.Count(row => row.StartsWith("'=<b>", StringComparison.Ordinal)));
        Assert.DoesNotContain("=<b>", File.ReadAllText(_terminal.Files.PathOf("out.html")), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--precision 0.1")]
    [InlineData("--save-replicates r.csv")]
    public async Task Options_for_one_series_are_refused_for_many(string option) =>
        Assert.Contains(
            "one series",
            (await _terminal.RunAsync($"jab run data/returns.csv --each {option}")).Errors,
            StringComparison.Ordinal
        );

    public void Dispose() => _terminal.Dispose();
}
