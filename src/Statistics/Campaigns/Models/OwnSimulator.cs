using System.Text.Json;

namespace JabCluster.Statistics.Campaigns;

/// <summary>A model whose data sets come from a registered generator.</summary>
internal sealed class OwnSimulator : Simulator
{
    private readonly OwnPart _generator;
    private readonly JsonElement _parameters;

    public OwnSimulator(ModelVariant variant, StatisticRegistry? registry)
        : base(variant)
    {
        CampaignLimits.Require(
            Model
                is {
                    Ar.Count: 0,
                    Ma.Count: 0,
                    Innovations: "normal",
                    Garch: null,
                    Mean: 0,
                    Scale: 1,
                    Transform: null,
                    Columns: null
                },
            $"{Path} has a generator, so it takes no keys of the built-in process. Put its own under \"parameters\"."
        );
        _generator = OwnCodeUse.Find(registry, Model.Generator!, $"{Path}.generator", asGenerator: true);
        _parameters = OwnCodeUse.AsObject(Model.Parameters);
    }

    // Models that differ only in their parameters share their draws, which sharpens comparisons between them.
    protected override string Identity => $"generator {_generator.Name.ToLowerInvariant()}";

    public override double Seconds(int rows, CostModel costs) =>
        _generator.DeclaredSeconds(rows, asGenerator: true) ?? OwnPart.AssumedSeconds;

    public override DataSet Simulate(long key, long run, int rows, CancellationToken cancellation)
    {
        DataSet data = _generator.Generate(rows, _parameters, key, run, cancellation);
        return data.Rows == rows && data.Series.Count == 0
            ? data
            : throw _generator.Failure(
                FormattableString.Invariant($"gave {data.Rows:N0} rows in place of one table of n = {rows:N0}.")
            );
    }
}
