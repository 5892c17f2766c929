namespace JabCluster.Statistics;

/// <summary>What a probe reads of the linear part on average: the step and its slope on each collection, by inversion.</summary>
internal sealed class LinearReadings(LinearBlocks linear, IReadOnlyList<Probe> probes)
    : ILaneWork<(double Step, double Slope)[][]>
{
    private const double Rarity = 18;

    // The soft step damps what lies beyond this many turns to its reach, whatever the data.
    private const double LastTurns = 3;
    private const int MostFrequencies = 2048;
    private const double Nudge = 1e-4;

    /// <returns>By probe, then collection.</returns>
    public (double Step, double Slope)[][] Run<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes>
    {
        using var scratch = new Scratch();
        double[] reaches = [.. probes.Select(probe => probe.Reach * Math.Sqrt(linear.Draws))];
        Bracket sums = linear.RangeOfSum(Rarity);
        var range = new Bracket(sums.Lower - reaches.Max(), sums.Upper + reaches.Max());
        var grid = FrequencyGrid.OfSum(
            Lanes.Padded((int)Math.Min(LastTurns * range.Width / reaches.Min(), MostFrequencies)),
            range
        );

        var waves = new WaveSums<TLanes>(grid, linear.Values, scratch);
        waves.MoveTo(0, linear.Values.Length);
        var function = new CharacteristicFunction<TLanes>(grid, linear, waves.ToArray(), scratch);
        SumLaw<TLanes>[] laws = Array.ConvertAll(reaches, reach => new SumLaw<TLanes>(grid, 1, scratch, turns =>
            SoftStep.Transform(turns * reach)
        ));

        (double, double)[][] readings = [.. probes.Select(_ => new (double, double)[linear.Means.Length])];
        for (int collection = 0; collection < linear.Means.Length; collection++)
        {
            function.MoveTo(collection);
            for (int i = 0; i < probes.Count; i++)
            {
                double limit = linear.Draws * probes[i].LinearLimit(linear, collection);
                laws[i].Load(function);
                double below = laws[i].AtMost([limit - (Nudge * reaches[i])]);
                double above = laws[i].AtMost([limit + (Nudge * reaches[i])]);
                readings[i][collection] = ((below + above) / 2, (above - below) / (2 * Nudge));
            }
        }

        return readings;
    }
}
