namespace JabCluster.Statistics;

/// <summary>The models of up to eight series, a series in each lane.</summary>
internal sealed class ModelTile(IReadOnlyList<(ModelSource Source, double Sd)> models)
{
    public Tile Shocks { get; } = new([.. models.Select(model => model.Source.Shocks)]);

    public Tile Ar { get; } = new([.. models.Select(model => model.Source.Arma.Ar)]);

    public Tile Ma { get; } = OneRow(models, model => model.Source.Arma.Ma);

    public Tile Scale { get; } = OneRow(models, model => model.Sd * model.Source.ShockScale);

    public Tile Alpha { get; } = OneRow(models, model => model.Source.Volatility?.Alpha ?? 0);

    public Tile Beta { get; } = OneRow(models, model => model.Source.Volatility?.Beta ?? 0);

    private static Tile OneRow(
        IReadOnlyList<(ModelSource Source, double Sd)> models,
        Func<(ModelSource Source, double Sd), double> parameter
    ) => new([.. models.Select(model => new[] { parameter(model) })]);
}
