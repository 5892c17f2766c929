using System.CommandLine;
using JabCluster.Statistics;

namespace JabCluster.Cli;

internal sealed class VarianceCommand : AnalysisCommand
{
    private readonly Option<string> _method,
        _blockLength,
        _weights,
        _taper,
        _window,
        _lagWeights,
        _resampleSize,
        _truncate;
    private readonly Option<bool> _overlap;

    public VarianceCommand()
        : base("variance", "A standard error by the block jackknife or another method, or by all of them side by side.")
    {
        _method = this.AddValue(
            "--method",
            "NAME",
            "jackknife (default), influence, subseries, bootstrap, truncated, quantile-spread, or all."
        );
        _blockLength = AddBlockLength();
        _weights = this.AddValue(
            "--weights",
            "A,B,...",
            "jackknife: how much of each row of a block is deleted, each in (0, 1]."
        );
        _taper = this.AddValue(
            "--taper",
            "NAME",
            "jackknife: the shape of those weights: none (default), split-cosine or trapezoid."
        );
        _window = this.AddValue("--window", "NAME", "influence: parzen (default), rectangular, or bartlett (Newey–West).");
        _lagWeights = this.AddValue("--lag-weights", "A,B,...", "influence: the weights of lags 0, 1, 2, ...");
        _overlap = this.AddFlag("--overlap", "subseries: use every stretch, not only disjoint ones.");
        _resampleSize = this.AddValue("--resample-size", "M", "Resampling methods: draw M rows in place of n.");
        _truncate = this.AddValue("--truncate", "A", "truncated: clip each replicate's distance from the estimate at A.");
        AddSharedOptions();
    }

    public override IReadOnlyList<string> Examples =>
        [
            "jab variance data/sunspots.csv --method all",
            "jab variance data/sunspots.csv --statistic ar:2 --weights 0.25,0.75,1,0.75,0.25",
            "jab variance data/returns.csv --column dax --column ftse --statistic ols --method influence --window bartlett",
        ];

    protected override AnalysisRequest ReadRequest(ParseResult parsed) =>
        new VarianceRequest
        {
            Method = parsed.Choice<VarianceMethod>(_method) ?? default,
            BlockLength = ReadBlockLength(parsed, _blockLength),
            Weights = parsed.Numbers(_weights),
            Taper = parsed.Choice<Taper>(_taper),
            Window = parsed.Choice<LagWindow>(_window),
            LagWeights = parsed.Numbers(_lagWeights),
            Overlap = parsed.GetValue(_overlap),
            ResampleSize = parsed.SmallCount(_resampleSize),
            Truncate = parsed.Number(_truncate),
        };
}
