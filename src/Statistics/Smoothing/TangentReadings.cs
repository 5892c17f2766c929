namespace JabCluster.Statistics;

/// <summary>What a probe reads of its tangent on average: the step and its slope on each collection, by inversion.</summary>
internal sealed class TangentReadings(Probe probe) : ILaneWork<(double Step, double Slope)[][]>
{
    private const double Rarity = 18;

    // The soft step damps what lies beyond this many turns to its reach, whatever the data.
    private const double LastTurns = 3;
    private const int MostFrequencies = 2048;
    private const double Nudge = 1e-4;

    /// <returns>By reach, then collection.</returns>
    public (double Step, double Slope)[][] Run<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes>
    {
        using var scratch = new Scratch();
        LinearBlocks blocks = probe.Tangent.Blocks;
        double toSum = blocks.Draws / blocks.Scale;
        double[] reaches = Array.ConvertAll(probe.Reaches, reach => reach * toSum);
        Bracket sums = blocks.RangeOfSum(Rarity);
        var range = new Bracket(sums.Lower - reaches.Max(), sums.Upper + reaches.Max());
        var grid = FrequencyGrid.OfSum(
            Lanes.Padded((int)Math.Min(LastTurns * range.Width / reaches.Min(), MostFrequencies)),
            range
        );

        var waves = new WaveSums<TLanes>(grid, blocks.Values, scratch);
        waves.MoveTo(0, blocks.Values.Length);
        var function = new CharacteristicFunction<TLanes>(grid, blocks, waves.ToArray(), scratch);
        SumLaw<TLanes>[] laws = Array.ConvertAll(reaches, reach => new SumLaw<TLanes>(grid, 1, scratch, turns =>
            SoftStep.Transform(turns * reach)
        ));

        (double, double)[][] readings = Array.ConvertAll(reaches, _ => new (double, double)[blocks.Means.Length]);
        for (int collection = 0; collection < blocks.Means.Length; collection++)
        {
            function.MoveTo(collection);
            double limit = (probe.Tangent.Limits[collection] - blocks.Offset) * toSum;
            for (int i = 0; i < reaches.Length; i++)
            {
                laws[i].Load(function);
                double below = laws[i].AtMost([limit - (Nudge * reaches[i])]);
                double above = laws[i].AtMost([limit + (Nudge * reaches[i])]);
                readings[i][collection] = ((below + above) / 2, (above - below) / (2 * Nudge));
            }
        }

        return readings;
    }
}
