using System.Globalization;

namespace JabCluster.Cli.Tests;

public sealed class SavedDrawsTests : IDisposable
{
    private readonly Terminal _terminal = new();

    [Fact]
    public async Task The_saved_indices_give_the_saved_replicates()
    {
        double[] flow = Repository.Column("nile.csv", "flow");

        Outcome run = await _terminal.SucceedAsync(
            "jab run data/nile.csv --statistic '-mean(x)' --jab off --calibrate off --save-replicates r.csv --save-indices i.csv"
        );

        string[] replicates = File.ReadAllLines(_terminal.Files.PathOf("r.csv"));
        string[] indices = File.ReadAllLines(_terminal.Files.PathOf("i.csv"));
        Assert.Contains("10,000 replicates", run.Prose, StringComparison.Ordinal);
        Assert.Equal((10_001, 10_001), (replicates.Length, indices.Length));
        Assert.Equal("'-mean(x)", replicates[0]);
        Assert.StartsWith("row1,row2,", indices[0], StringComparison.Ordinal);
        Assert.All(indices.Zip(replicates).Skip(1), line =>
            Assert.Equal(
                -line.First.Split(',').Average(row => flow[int.Parse(row, CultureInfo.InvariantCulture) - 1]),
                double.Parse(line.Second, CultureInfo.InvariantCulture),
                1e-9
            )
        );
    }

    [Theory]
    [InlineData("data/nile.csv --save-indices i.csv --replicates 1e9", "Give --replicates 1000000 or fewer")]
    [InlineData("data/nile.csv --save-indices i.csv --save-replicates ./i.csv", "another option")]
    [InlineData("- --save-replicates data/nile.csv < data/nile.csv", "would replace the input")]
    public async Task What_cannot_be_saved_is_refused_before_the_job(string arguments, string reason)
    {
        Outcome outcome = await _terminal.RunAsync($"jab run {arguments}");

        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Contains(reason, outcome.Errors, StringComparison.Ordinal);
        Assert.False(File.Exists(_terminal.Files.PathOf("i.csv")));
    }

    public void Dispose() => _terminal.Dispose();
}
