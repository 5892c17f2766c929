using JabCluster.Statistics;

namespace JabCluster.Cli.Tests;

public sealed class OutputTests : IDisposable
{
    private const string Quick = "--block-length 4 --replicates 2000";

    private readonly Terminal _terminal = new();

    [Fact]
    public async Task By_default_a_run_says_how_far_to_trust_it_and_explains_nothing()
    {
        Outcome run = await _terminal.SucceedAsync("jab run data/sunspots.csv --replicates 1e4");

        Assert.Matches("may cover less than it claims.* JAB std. error .* Warning: ", run.Prose);
        Assert.DoesNotContain("jackknife-after-bootstrap", run.Prose, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_run_says_what_it_read_and_what_the_JAB_means()
    {
        Outcome outcome = await _terminal.SucceedAsync(
            "jab run data/sunspots.csv --explain --block-length 4 --replicates 1e5 --target variance"
        );

        Assert.StartsWith(
            "Read 120 rows of 'sunspots' (first 100.8, last 6.3) from data/sunspots.csv. "
                + "Moving blocks of 4 rows, 100,000 replicates, seed 1.",
            outcome.Prose,
            StringComparison.Ordinal
        );
        Assert.Matches(
            @"mean 46\.59 [\d.]+ 95% calibrated [\d.]+ [\d.]+ \d+ " + @"\d\.\d\d 95% studentized \d\d\.\d\d \d\d\.\d\d",
            outcome.Prose
        );
        Assert.Matches("would vary over new data sets.* have no simulation noise", outcome.Prose);
    }

    [Fact]
    public async Task An_unresolved_JAB_gives_a_bound_the_Edgeworth_figure_and_the_replicates_needed()
    {
        Outcome outcome = await _terminal.SucceedAsync(
            $"jab run data/sunspots.csv --explain {Quick} --target cdf:0 --jab coupled"
        );

        Assert.Matches(@"cdf:0 [\d.]+ [\d.]+ < [\d.]+ unresolved [\d.]+ ", outcome.Prose);
        Assert.Matches(@"About [\d,]+ replicates should resolve it: pass --replicates \d+", outcome.Prose);
    }

    [Fact]
    public async Task An_exact_answer_has_a_numerical_error_and_a_smoothed_figure_says_how_well_it_is_resolved()
    {
        Outcome exact = await _terminal.SucceedAsync("jab run data/ar1-800.csv --explain --target quantile:0.975");
        Outcome smoothed = await _terminal.SucceedAsync(
            "jab run data/ar1-800.csv --explain --statistic sharpe --replicates 20000"
        );

        Assert.Matches(@"Value Numerical error .* quantile:0.975 1\.96765 \de-\d+ 0\.0172 exact ", exact.Prose);
        Assert.Matches(@"quantile:0.975 [\d.]+ [\d.]+ [\d.]+ resolved to ±\d+% .* by the smoothed method", smoothed.Prose);
    }

    [Fact]
    public async Task A_test_shows_its_p_value_and_an_unbounded_end_is_open()
    {
        Outcome outcome = await _terminal.SucceedAsync(
            "jab run data/nile.csv --explain --statistic quantile:0.99 --null 1200 --replicates 2000"
        );

        Assert.Matches(@"95% calibrated [\d.,]+ open [\d.]+ ", outcome.Prose);
        Assert.Contains("The p-value tests a true value of 1200", outcome.Prose, StringComparison.Ordinal);
        Assert.Contains("has no upper end", outcome.Prose, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Calibration_can_be_turned_off() =>
        Assert.DoesNotContain(
            "calibrated",
            (await _terminal.SucceedAsync($"jab run data/nile.csv --calibrate off {Quick}")).Prose,
            StringComparison.Ordinal
        );

    [Fact]
    public async Task All_variance_methods_share_one_table()
    {
        Outcome outcome = await _terminal.SucceedAsync($"jab variance data/sunspots.csv --method all {Quick}");

        Assert.Matches(
            @"mean 46\.59\d jackknife [\d.]+ \d+ influence [\d.]+ subseries [\d.]+ bootstrap .* truncated .* quantile-spread",
            outcome.Prose
        );
    }

    [Fact]
    public async Task Standard_input_the_locale_and_the_threads_change_nothing()
    {
        static string Result(Outcome outcome) => JabJson.Write(JabJson.ReadResult(outcome.Output) with { Execution = null });
        const string German = "LANG=de_DE.ISO-8859-1 LC_ALL=de_DE.ISO-8859-1 TZ=Asia/Kolkata";

        Outcome plain = await _terminal.SucceedAsync($"jab run data/sunspots.csv {Quick} --level 0.9 --json");
        Outcome piped = await _terminal.SucceedAsync(
            $"tr ',.' ';,' < data/sunspots.csv | {German} jab run - {Quick} --level 0.9 --threads 3 --json"
        );
        Outcome text = await _terminal.SucceedAsync($"{German} jab block-length data/sunspots.csv");

        Assert.Equal(Result(plain), Result(piped));
        Assert.Matches(@"first 100\.8.* Politis–White chooses", text.Prose);
    }

    [Fact]
    public async Task Dropping_a_missing_value_is_on_request_and_warned_of()
    {
        Outcome outcome = await _terminal.SucceedAsync(
            @"printf '0\n1\nNaN\n2\n' | jab variance - --missing drop --block-length 1"
        );

        Assert.Matches(@"^Read 3 rows.* 1\.0000 jackknife 0\.4714 .*Warning: Dropped for a missing value: line 3", outcome.Prose);
    }

    [Fact]
    public async Task A_name_stays_text_in_the_terminal_and_in_CSV()
    {
        _terminal.Files.Write("odd.csv", "=1+1\e[2J[red]\n1\n5\n2\n7\n");

        Outcome outcome = await _terminal.SucceedAsync("jab variance odd.csv --block-length 1 --csv out.csv");

        Assert.Contains(@"'=1+1\u001b[2J[red]'", outcome.Output, StringComparison.Ordinal);
        Assert.All(File.ReadLines(_terminal.Files.PathOf("out.csv")).Skip(1), line =>
            Assert.StartsWith("\"'=1+1", line, StringComparison.Ordinal)
        );
    }

    [Fact]
    public async Task A_local_run_needs_none_of_the_servers_the_workbooks_or_the_plots_libraries()
    {
        string[] needed =
        [
            "jab",
            "jab.dll",
            "jab.runtimeconfig.json",
            "JabCluster.Input.dll",
            "JabCluster.Reports.dll",
            "JabCluster.Statistics.dll",
            "MathNet.Numerics.dll",
            "Sep.dll",
            "System.CommandLine.dll",
        ];
        Array.ForEach(needed, name => File.Copy(Path.Combine(Terminal.BuiltFolder, name), _terminal.Files.PathOf(name)));

        Outcome outcome = await _terminal.SucceedAsync($"./jab run data/sunspots.csv {Quick}");

        Assert.Contains("46.59", outcome.Output, StringComparison.Ordinal);
    }

    public void Dispose() => _terminal.Dispose();
}
