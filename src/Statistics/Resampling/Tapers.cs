namespace JabCluster.Statistics;

internal static class Tapers
{
    /// <summary>The taper at (j − ½)/ℓ for j = 1 to ℓ.</summary>
    public static double[] Weights(Taper taper, int length)
    {
        // Künsch's examples (ℓ = 7, 10, 16) taper 3, 4 and 6 rows at each end.
        double cosineRows = Math.Round(0.4 * length);
        return
        [
            .. Enumerable
                .Range(0, length)
                .Select(row => Math.Min(row, length - 1 - row) + 0.5)
                .Select(fromEnd =>
                    taper switch
                    {
                        // Künsch (5.1).
                        Taper.SplitCosine when fromEnd < cosineRows => (1 - Math.Cos(Math.PI * fromEnd / cosineRows)) / 2,
                        Taper.Trapezoid => Math.Min(1, fromEnd / length / 0.43),
                        Taper.SplitCosine or Taper.None => 1,
                    }
                ),
        ];
    }
}
