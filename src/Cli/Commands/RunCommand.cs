using System.CommandLine;
using JabCluster.Input;
using JabCluster.Statistics;

namespace JabCluster.Cli;

internal sealed class RunCommand : AnalysisCommand
{
    private readonly Option<string> _blockLength,
        _level,
        _calibrate,
        _null,
        _side,
        _window,
        _guard,
        _jab,
        _delete,
        _deleteConstant,
        _precision,
        _maxReplicates,
        _horizon,
        _by;
    private readonly Option<string[]> _intervals,
        _targets;
    private readonly Option<bool> _pseudoValues,
        _each;

    public RunCommand()
        : base("run", "An estimate, its confidence interval, and the JAB error of the bootstrap's answers.")
    {
        _each = this.AddFlag("--each", "Analyse every series by itself, or those of --column, where * stands for any text.");
        _by = this.AddValue("--by", "NAME", "The same for a long table: this column's labels say which series a row belongs to.");
        _blockLength = AddBlockLength();
        _intervals = this.AddRepeated(
            "--interval",
            "NAME",
            "studentized, percentile, basic, normal or bca; repeat it for several. Default: "
                + "studentized where it is defined, else percentile."
        );
        _level = this.AddValue("--level", "P", "The confidence level. Default: 0.95.");
        _calibrate = this.AddValue("--calibrate", "on|off", "Whether to give the calibrated interval. Default: on.");
        _null = this.AddValue(
            "--null",
            "X",
            "Also test whether the statistic is X. The p-value agrees with the interval, and obeys --side."
        );
        _side = this.AddValue("--side", "NAME", "two-sided (default), or lower or upper for one bound.");
        _window = this.AddValue(
            "--window",
            "NAME",
            "The lag window that studentizes the estimate: parzen (default), rectangular or bartlett."
        );
        _guard = this.AddValue(
            "--guard",
            "NAME",
            "What keeps the studentizing denominator from zero: relative (default) or absolute (1/n)."
        );
        _targets = this.AddRepeated(
            "--target",
            "NAME",
            "A bootstrap answer to report: cdf:X or quantile:A of the studentized replicate, "
                + "root-cdf:X or root-quantile:A of the "
                + "unstudentized one, variance or bias; repeat it for several. Default: the intervals' quantiles and variance."
        );
        _jab = this.AddValue(
            "--jab",
            "METHOD",
            "auto, exact (for one mean), smoothed (for a smooth statistic), reuse, coupled, "
                + "edgeworth (an approximation) or off. Default: auto where JAB is defined."
        );
        _delete = this.AddValue(
            "--delete",
            "M",
            "The blocks that each JAB window deletes. Default: C·n^(1/3)·(block length)^(2/3)."
        );
        _deleteConstant = this.AddValue("--delete-constant", "C", "C in that default. Default: 0.5.");
        _pseudoValues = this.AddFlag("--pseudo-values", "Also give each deleted window's effect and pseudo-value.");
        _precision = this.AddValue(
            "--precision",
            "P",
            "Add replicates until every JAB variance has at most this relative Monte Carlo error, such as 0.1."
        );
        _maxReplicates = this.AddValue(
            "--max-replicates",
            "K",
            "Where --precision gives up. Default: a thousand times the default of --replicates."
        );
        _horizon = this.AddValue("--horizon", "H", "drawdown: the rows of each path. Default: as many as the data have.");
        AddSharedOptions();
    }

    public override IReadOnlyList<string> Examples =>
        [
            "jab run data/sunspots.csv",
            "jab run data/sunspots.csv --statistic ar:2 --interval studentized --interval bca --report sunspots.html",
            "jab run data/returns.csv --column dax --column ftse --statistic correlation --level 0.99",
            "jab run data/returns.csv --statistic 'sharpe(dax)-sharpe(ftse)' --null 0",
            "jab run data/returns.csv --each --statistic sharpe --null 0 --csv sharpe.csv",
            "jab run data/nile.csv --target quantile:0.95 --precision 0.2 --json",
        ];

    protected override AnalysisRequest ReadRequest(ParseResult parsed)
    {
        RunRequest run = ReadRun(parsed);
        bool isEach = parsed.GetValue(_each);
        bool isByLabel = parsed.GetValue(_by) is not null;
        if (!isEach && !isByLabel)
        {
            return run;
        }

        if (run is not { PseudoValues: false, Precision: null, MaxReplicates: null })
        {
            throw new JabInputException(
                "--pseudo-values, --precision and --max-replicates are for one series. Choose it with --column, "
                    + "without --each or --by."
            );
        }

        // A long table usually has one column of values; both options together ask for all that it has.
        return EachRequest.Like(run) with
        {
            Columns = isEach && isByLabel ? ["*"] : null,
        };
    }

    private RunRequest ReadRun(ParseResult parsed)
    {
        var defaults = new RunRequest();
        return new RunRequest
        {
            BlockLength = ReadBlockLength(parsed, _blockLength),
            Intervals = parsed.Items(_intervals) is string[] names
                ? Array.ConvertAll(names, name => OptionText.Choice<IntervalMethod>(_intervals.Name, name))
                : null,
            Level = parsed.Number(_level) ?? defaults.Level,
            Side = parsed.Choice<Side>(_side) ?? defaults.Side,
            Calibrate = parsed.OnOrOff(_calibrate),
            Null = parsed.Number(_null),
            Horizon = parsed.SmallCount(_horizon),
            Window = parsed.Choice<LagWindow>(_window),
            Guard = parsed.Choice<Guard>(_guard) ?? defaults.Guard,
            Targets = parsed.Items(_targets),
            Jab = parsed.Choice<JabMethod>(_jab),
            Delete = parsed.SmallCount(_delete),
            DeleteConstant = parsed.Number(_deleteConstant),
            PseudoValues = parsed.GetValue(_pseudoValues),
            Precision = parsed.Number(_precision),
            MaxReplicates = parsed.Count(_maxReplicates),
        };
    }
}
