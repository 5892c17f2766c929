namespace JabCluster.Statistics;

/// <summary>The regressor of a trend: the data's times in a named unit, or the row number within each chain.</summary>
internal sealed record TrendTime(DataColumn Column, string Unit)
{
    private const double DaysInYear = 365.25;
    private const double HoursInDay = 24;
    private const double FewestDays = 2;

    public static TrendTime Of(DataSet data)
    {
        ChainSet chains = data.ChainSet;
        TrendTime Made(string name, ReadOnlyMemory<double> values, string unit) =>
            new(new DataColumn(name, values) { BoundChains = chains }, unit);

        if (data.Time is not TimeAxis time)
        {
            double[] rows = [.. chains.Lengths.SelectMany(length => Enumerable.Range(1, length)).Select(row => (double)row)];
            return Made("row", rows, "per row");
        }

        double[] times = time.Values.ToArray();
        double span = times.Max() - times.Min();
        if (span == 0)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"Every row has the same '{time.Name}', so there is no trend over it. "
                    + $"{Mention.Time.Set("none")} counts rows instead."
            );
        }

        if (!time.IsDate)
        {
            return Made(time.Name, time.Values, $"per {time.Name}");
        }

        (double unitsInDay, string unit) = span switch
        {
            >= DaysInYear => (1 / DaysInYear, "per year"),
            >= FewestDays => (1, "per day"),
            _ => (HoursInDay, "per hour"),
        };
        return Made(time.Name, Array.ConvertAll(times, day => day * unitsInDay), unit);
    }
}
