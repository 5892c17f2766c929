namespace JabCluster.Cli.Tests;

public sealed class RefusalTests : IDisposable
{
    private readonly Terminal _terminal = new();

    [Theory]
    [InlineData("jab run", "needs FILE")]
    [InlineData("jab rnu data/nile.csv", "Did you mean 'run'?")]
    [InlineData("jab run --colum flow data/nile.csv", "Did you mean '--column'?")]
    [InlineData("jab run data/nile.csv --seed", "'--seed'")]
    [InlineData("jab run data/nil.csv", "data/nil.csv: no such file. Did you mean 'nile.csv'?")]
    [InlineData("jab run data", "is a folder")]
    [InlineData("jab run data/returns.csv", "--column: 'dax', 'ftse'")]
    [InlineData("jab run data/nile.csv --scheme circualr", "Did you mean 'circular'?")]
    [InlineData("jab run data/nile.csv --replicates 1.5", "--replicates must be a whole number")]
    [InlineData("jab run data/nile.csv --level 95", "0.95")]
    [InlineData("jab run data/nile.csv --level NaN", "--level needs a number")]
    [InlineData("jab run data/nile.csv --threads 0", "--threads must be from 1")]
    [InlineData("jab run data/nile.csv --statistic 'mean(x'", "character")]
    [InlineData("jab run data/nile.csv --replicates 1e15 --report nowhere/r.html", "its folder does not exist")]
    [InlineData("printf 'x\\n0\\n1\\nNaN\\n2\\n' | jab run -", "standard input, line 4, column 'x'")]
    [InlineData(
        "printf 'year,x\\n2001,1\\n2002,two\\n2003,3\\n' > bad.csv; jab variance bad.csv",
        "bad.csv, line 3, column 'x': 'two' is not a number"
    )]
    public async Task Bad_input_gets_one_line_and_status_2(string command, string expected)
    {
        Outcome outcome = await _terminal.RunAsync(command);

        Assert.Equal((2, ""), (outcome.Status, outcome.Output));
        Assert.Matches("^jab: [^\n]+$", outcome.Errors);
        Assert.Contains(expected, outcome.Errors, StringComparison.Ordinal);
    }

    [Fact]
    public async Task The_input_is_never_replaced_and_a_refused_run_leaves_no_file()
    {
        Outcome clash = await _terminal.RunAsync("ln -s data link; jab run data/nile.csv --csv link/nile.csv");
        Outcome refused = await _terminal.RunAsync("jab run data/nile.csv --level 2 --report r.html");

        Assert.Equal((2, 2), (clash.Status, refused.Status));
        Assert.Equal(
            File.ReadAllText(Repository.DataFile("nile.csv")),
            File.ReadAllText(_terminal.Files.PathOf("data/nile.csv"))
        );
        Assert.False(File.Exists(_terminal.Files.PathOf("r.html")));
    }

    public void Dispose() => _terminal.Dispose();
}
