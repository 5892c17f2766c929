using System.Diagnostics;

namespace JabCluster.Statistics;

/// <summary>
/// Times a user's statistic that declares no cost. This is the only clock in the mathematics, and only forecasts read it.
/// </summary>
internal sealed class CustomTiming(CustomStatistic statistic, IReadOnlyList<DataColumn> columns)
{
    // The first call is always made, and is no longer than the one that binding has made already.
    private const int MostCalls = 8;
    private static readonly TimeSpan Budget = TimeSpan.FromMilliseconds(20);

    private const int ShorterBy = 4;
    private const int LeastTuplesForPower = 128;
    private const int HighestPower = 3;

    private double? _seconds;
    private double? _power;

    private int Rows => columns[0].Values.Length;

    /// <summary>One evaluation on this many tuples; null if the statistic declares its cost.</summary>
    public double? Seconds(int tuples)
    {
        if (statistic.EstimatedSeconds(tuples) is not null)
        {
            return null;
        }

        double measured = _seconds ??= Time(Rows);
        double growth = (double)tuples / (Rows - statistic.Lag);
        return growth <= 1 ? measured * growth : measured * Math.Pow(growth, _power ??= Power(measured));
    }

    /// <summary>The whole power of the rows by which its time grows. A fraction would be mostly noise.</summary>
    private double Power(double measured)
    {
        int shorter = (Rows - statistic.Lag) / ShorterBy;
        double power = shorter < LeastTuplesForPower ? 1 : Math.Log(measured / Time(shorter + statistic.Lag), ShorterBy);
        return double.IsFinite(power) ? Math.Clamp(Math.Floor(power + 0.3), 1, HighestPower) : 1;
    }

    /// <summary>The quickest call is the one that other threads disturbed least.</summary>
    private double Time(int rows)
    {
        DataColumn[] series = [.. columns.Select(column => new DataColumn(column.Name, column.Values[..rows]))];
        double[] values = new double[statistic.Components?.Count ?? 1];
        double[] weights = new double[statistic is OrderedStatistic ? 0 : rows - statistic.Lag];
        Array.Fill(weights, 1);
        double quickest = double.PositiveInfinity;
        long first = Stopwatch.GetTimestamp();
        for (int call = 0; call == 0 || (call < MostCalls && Stopwatch.GetElapsedTime(first) < Budget); call++)
        {
            long start = Stopwatch.GetTimestamp();
            if (statistic is OrderedStatistic ordered)
            {
                ordered.Evaluate(series, values);
            }
            else
            {
                statistic.Evaluate(series, weights, values);
            }

            quickest = Math.Min(quickest, (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency);
        }

        return quickest;
    }
}
