using System.CommandLine;
using JabCluster.Input;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>A command that reads a data file and analyses it.</summary>
internal abstract class AnalysisCommand : JabCommand
{
    private readonly Argument<string[]> _files = new("FILE")
    {
        Arity = ArgumentArity.OneOrMore,
        Description =
            "CSV, TSV, aligned columns, a log, a list of numbers or .xlsx, oldest row first, gzipped or not; "
            + "- reads standard input. Several files are the chains of one process.",
    };
    private readonly Option<string[]> _columns;
    private readonly Option<string> _statistic;
    private readonly Option<string> _scheme;
    private Option<string> _replicates = null!;
    private Option<string> _seed = null!;
    private Option<string> _burnIn = null!;
    private Option<string> _period = null!;
    private Option<string> _annualize = null!;
    private JobOptions _job = null!;
    private DataFileOptions _reading = null!;

    protected AnalysisCommand(string name, string description, string? columnHelp = null, string? statisticHelp = null)
        : base(name, description)
    {
        Arguments.Add(_files);
        _columns = this.AddRepeated(
            "--column",
            "NAME",
            columnHelp
                ?? "A column, by name or position. Repeat it in the statistic's order: ratio is first over second; "
                    + "ols is the response, "
                    + "then the regressors. Default: the only numeric column that is not a date, year or row number."
        );
        _statistic = this.AddValue(
            "--statistic",
            "NAME",
            statisticHelp
                ?? "mean (default), variance, sd, skewness, kurtosis, autocovariance:K, autocorrelation:K, covariance, "
                    + "correlation, ratio, sharpe, sortino, "
                    + "ar:P, ols, trend, median, quantile:P, shortfall:P, drawdown, trimmed-mean:P, huber, gini-difference, "
                    + "or a formula such as 'mean(x*lag(x,1))/mean(x^2)'."
        );
        _scheme = this.AddValue("--scheme", "NAME", $"One of {string.Join(", ", OptionNames.All<Scheme>())}. Default: moving.");
    }

    /// <summary>The request with the options that this command alone has.</summary>
    protected abstract AnalysisRequest ReadRequest(ParseResult parsed);

    /// <summary>Call it last in the constructor, so that help lists the command's own options first.</summary>
    protected void AddSharedOptions(string? replicatesHelp = null)
    {
        _burnIn = this.AddValue("--burn-in", "N|auto", "Drop the first N rows of each chain; auto finds where it settles.");
        _period = this.AddValue("--period", "P", "Fit P seasonal means with the statistic, such as 12 for monthly rows.");
        _annualize = this.AddValue("--annualize", "N", "Give a statistic of returns by the year, for N rows a year.");

        _replicates = this.AddValue(
            "--replicates",
            "K",
            replicatesHelp
                ?? "Exactly K bootstrap replicates; 1e6 and 1_000_000 are fine. Default: about a second's work, at least 10,000."
        );
        _seed = this.AddValue("--seed", "S", "Fixes every random draw. Default: 1.");
        _job = new JobOptions(this);
        _reading = new DataFileOptions(this);
    }

    protected Option<string> AddBlockLength() =>
        this.AddValue("--block-length", "N", "Rows in a block, or a selector: politis-white (default), nppi or hhj.");

    protected static BlockLength? ReadBlockLength(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is string text ? BlockLength.Parse(text) : null;

    protected override int Execute(ParseResult parsed, CancellationToken cancellation)
    {
        AnalysisRequest request = ReadRequest(parsed);
        request = request with
        {
            Statistic = parsed.GetValue(_statistic) ?? request.Statistic,
            Columns = parsed.GetValue(_columns) is [_, ..] named ? named : request.Columns,
            Scheme = parsed.Choice<Scheme>(_scheme),
            Replicates = parsed.Count(_replicates),
            BurnIn = ReadBurnIn(parsed),
            Period = parsed.SmallCount(_period),
            Annualize = parsed.Number(_annualize),
            Seed = parsed.Count(_seed) ?? request.Seed,
        };
        ReadOptions reading = _reading.Read(parsed).For(request);
        string[] paths = parsed.GetRequiredValue(_files);
        RefuseStrayWord(paths);
        _job.CheckKind(parsed, request);
        Array.ForEach(paths, path => _job.Check(parsed, path));

        FileData file = Interruption.Abandonable(() => DataFile.ReadFiles(paths, reading, cancellation), cancellation);
        string source = UserFiles.NameOf(paths[0]) + (paths.Length > 1 ? $" and {paths.Length - 1} more" : "");
        return _job.Run(parsed, file.Fit(request), file.Data, source, cancellation);
    }

    // Any word that belongs to no option is taken for one more file.
    private static void RefuseStrayWord(string[] paths)
    {
        if (paths.Length > 1 && Array.Find(paths, path => path != "-" && !Path.Exists(path)) is string word)
        {
            throw new JabInputException(
                $"'{word}' was not expected, and is no file. Quote a value that has spaces, "
                    + "and repeat an option to give it several values."
            );
        }
    }

    private BurnIn? ReadBurnIn(ParseResult parsed) =>
        string.Equals(parsed.GetValue(_burnIn), BurnIn.AutoName, StringComparison.OrdinalIgnoreCase)
            ? BurnIn.Auto
            : parsed.SmallCount(_burnIn);
}
