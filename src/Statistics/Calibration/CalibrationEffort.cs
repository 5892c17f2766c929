namespace JabCluster.Statistics;

/// <summary>How much a calibration simulates.</summary>
internal static class CalibrationEffort
{
    /// <summary>With this many effective rows Student's t is right, and a simulation would change nothing.</summary>
    public const int AmpleSize = 2000;

    // A campaign's runs have few replicates, and get as few series.
    private const int FewestSeries = 512;
    private const int UsualLeastSeries = 1000;
    private const int MostSeries = 20_000;

    /// <summary>Whether the fewest series that a default run wants fit in the budget, give or take.</summary>
    public static bool Affords(double secondsEach, CostModel costs) => UsualLeastSeries * secondsEach <= 2 * costs.Calibration;

    /// <summary>The longest series that it <see cref="Affords"/>, give or take.</summary>
    public static double MostModelledRows(int columns, int features, CostModel costs)
    {
        double secondsOfRow = Simulation.Seconds(1, columns, features, costs) - Simulation.Seconds(0, columns, features, costs);
        return 2 * costs.Calibration / UsualLeastSeries / secondsOfRow;
    }

    public static int Series(double secondsEach, long replicates, CostModel costs)
    {
        double affordable = Math.Clamp(costs.Calibration / secondsEach, UsualLeastSeries, MostSeries);
        return Lanes.Padded((int)Math.Clamp(replicates, FewestSeries, affordable));
    }

    /// <summary>A model of a whole calibration's time.</summary>
    public static double Seconds(Analysis analysis, long replicates, CostModel costs)
    {
        int rows = analysis.Statistic.SampleSize;
        int columns = analysis.Bound.Columns.Count;
        int features = analysis.Statistic.Smooth?.Map.Features ?? 1;
        double secondsEach = Simulation.Seconds(rows, columns, features, costs);
        return Affords(secondsEach, costs)
            ? (costs.FittedRow * rows * columns) + (Series(secondsEach, replicates, costs) * secondsEach)
            : costs.Calibration;
    }
}
