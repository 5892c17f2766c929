namespace JabCluster.Statistics;

/// <summary>The scheme that each public name stands for.</summary>
internal static class SchemeCatalogue
{
    public static ResamplingScheme Of(Scheme name) =>
        name switch
        {
            Scheme.Moving => new MovingScheme(),
            Scheme.Circular => new CircularScheme(),
            Scheme.Nonoverlapping => new NonoverlappingScheme(),
            Scheme.Iid => new IidScheme(),
            Scheme.Stationary => new StationaryScheme(),
            Scheme.Tapered => new TaperedScheme(),
            Scheme.Weighted => new WeightedScheme(),
            Scheme.Sieve => new SieveScheme(),
            Scheme.Wild => new WildScheme(),
        };
}
