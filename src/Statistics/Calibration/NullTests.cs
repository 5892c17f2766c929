namespace JabCluster.Statistics;

internal static class NullTests
{
    /// <summary>The test of the request's null value, from the two tails behind an interval and that interval's ends.</summary>
    public static NullTest Of(RunRequest request, TailChance tooLow, TailChance tooHigh, double? lower, double? upper)
    {
        double value = request.Null!.Value;
        TailChance smaller = tooLow.Value <= tooHigh.Value ? tooLow : tooHigh;
        TailChance chance = request.Side switch
        {
            Side.Lower => tooLow,
            Side.Upper => tooHigh,
            Side.TwoSided => new TailChance(Math.Min(1, 2 * smaller.Value), 2 * smaller.Error),
        };
        if (double.IsNaN(chance.Value))
        {
            return new NullTest(value, null, null);
        }

        // An end is rounded, and a large bootstrap's is interpolated, so at the very edge the interval decides.
        double size = Math.Round(1 - request.Level, 14);
        bool isExcluded = value < lower || value > upper;
        double pValue = isExcluded ? Math.Min(chance.Value, size * (1 - 1e-9)) : Math.Max(chance.Value, size * (1 + 1e-9));
        return new NullTest(value, Math.Max(pValue, 1e-300), Analysis.Finite(chance.Error));
    }
}
