using System.CommandLine;
using JabCluster.Statistics;

namespace JabCluster.Cli;

internal sealed class BlockLengthCommand : AnalysisCommand
{
    private readonly Option<string> _method,
        _target;

    public BlockLengthCommand()
        : base("block-length", "A block length chosen from the data.")
    {
        _method = this.AddValue(
            "--method",
            "NAME",
            "politis-white (default), nppi (a plug-in rule that rests on the JAB) or hhj (subsampling)."
        );
        _target = this.AddValue(
            "--target",
            "NAME",
            "nppi and hhj: the bootstrap answer that the length should suit: variance (default), bias, cdf:X or quantile:A."
        );
        AddSharedOptions();
    }

    public override IReadOnlyList<string> Examples =>
        ["jab block-length data/nile.csv", "jab block-length data/sunspots.csv --method nppi --target quantile:0.95"];

    protected override AnalysisRequest ReadRequest(ParseResult parsed) =>
        new BlockLengthRequest
        {
            Method = parsed.Choice<BlockLengthSelector>(_method) ?? default,
            Target = parsed.GetValue(_target),
        };
}
