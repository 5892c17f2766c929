using System.CommandLine;
using JabCluster.Statistics;

namespace JabCluster.Cli;

internal sealed class CompareCommand : AnalysisCommand
{
    private const string ColumnHelp =
        "A column to compare, by name or position; * stands for any text. Repeat it for several. Default: every series.";

    private const string StatisticHelp =
        "mean (default), sharpe, sortino, sd, or another statistic or formula of one column, but no quantile.";

    private readonly Option<string> _benchmark,
        _better,
        _actual,
        _loss,
        _confidenceSet,
        _level,
        _calibrate,
        _blockLength,
        _window,
        _guard;

    public CompareCommand()
        : base(
            "compare",
            "Which columns differ from a benchmark, whether any beats it, and which may be the best.",
            ColumnHelp,
            StatisticHelp
        )
    {
        _benchmark = this.AddValue("--benchmark", "NAME", "The column that the others are measured against. Default: the first.");
        _better = this.AddValue(
            "--better",
            "lower|higher",
            "Which way is better. Default: lower with --actual, higher for sharpe and sortino; otherwise it is required."
        );
        _actual = this.AddValue(
            "--actual",
            "NAME",
            "The column of outcomes. The others are forecasts, and their losses are compared."
        );
        _loss = this.AddValue("--loss", "squared|absolute", "How a forecast's error counts. Default: squared.");
        _confidenceSet = this.AddValue(
            "--confidence-set",
            "on|off",
            "Whether to find the columns that may be the best. Default: on, up to 1,000 columns."
        );
        _level = this.AddValue("--level", "P", "The level of the joint intervals and of the confidence set. Default: 0.95.");
        _calibrate = this.AddValue(
            "--calibrate",
            "on|off",
            "off gives the published procedures, which reject too often. Default: on."
        );
        _blockLength = this.AddValue("--block-length", "N", "With --calibrate off: rows in a block. Default: Politis–White.");
        _window = this.AddValue("--window", "NAME", "With --calibrate off: parzen (default), rectangular or bartlett.");
        _guard = this.AddValue("--guard", "NAME", "With --calibrate off: relative (default) or absolute.");
        AddSharedOptions("Exactly K replicates or simulated data sets. Default: a few seconds' work, at least 2,000.");
    }

    public override IReadOnlyList<string> Examples =>
        [
            "jab compare data/returns.csv --statistic sharpe --benchmark ftse",
            "jab compare data/forecasts.csv --actual sunspots --benchmark last-year --report forecasts.html",
            "jab compare data/returns.csv --statistic sd --better lower --csv risk.csv",
        ];

    protected override AnalysisRequest ReadRequest(ParseResult parsed)
    {
        var defaults = new CompareRequest();
        return new CompareRequest
        {
            Benchmark = parsed.GetValue(_benchmark),
            Better = parsed.Choice<Better>(_better),
            Actual = parsed.GetValue(_actual),
            Loss = parsed.Choice<Loss>(_loss),
            ConfidenceSet = parsed.OnOrOff(_confidenceSet),
            Level = parsed.Number(_level) ?? defaults.Level,
            Calibrate = parsed.OnOrOff(_calibrate),
            BlockLength = ReadBlockLength(parsed, _blockLength),
            Window = parsed.Choice<LagWindow>(_window),
            Guard = parsed.Choice<Guard>(_guard) ?? defaults.Guard,
        };
    }
}
