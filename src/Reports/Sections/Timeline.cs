using System.Globalization;
using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>Places one chain's rows along a plot's time axis: by their times, or else by their numbers.</summary>
internal sealed class Timeline
{
    private static readonly double FirstDay = (DateTime.MinValue - DateTime.UnixEpoch).TotalDays;
    private static readonly double LastDay = (DateTime.MaxValue.Date - DateTime.UnixEpoch).TotalDays;

    private readonly TimeAxis? _time;

    /// <param name="time">Times that it <see cref="CanPlace"/>, or null.</param>
    /// <param name="rows">How many there are.</param>
    public Timeline(TimeAxis? time, int rows)
    {
        Rows = rows;
        _time = time;
        Axis =
            _time is null ? new ChartAxis("row", AxisScale.Whole)
            : _time.IsDate ? new ChartAxis(Scale: AxisScale.Date)
            : new ChartAxis(_time.Name, At(Rows - 1) - At(0) >= 4 ? AxisScale.Whole : AxisScale.Linear);
    }

    public int Rows { get; }

    public ChartAxis Axis { get; }

    /// <summary>Whether the times run forwards and, if they are dates, lie in the calendar.</summary>
    public static bool CanPlace(TimeAxis time)
    {
        ReadOnlySpan<double> times = time.Values.Span;
        return Rises(times) && (!time.IsDate || (times[0] >= FirstDay && times[^1] <= LastDay));
    }

    /// <param name="row">Counted from 0.</param>
    public double At(int row) => _time?.Values.Span[Math.Clamp(row, 0, Rows - 1)] ?? row + 1;

    /// <summary>"1836 to 1850" or "rows 67 to 81", for rows counted from 0.</summary>
    public string Describe(int first, int last) =>
        first == last
            ? $"{(_time is null ? "row " : "")}{Label(first)}"
            : $"{(_time is null ? "rows " : "")}{Label(first)} to {Label(last)}";

    private static bool Rises(ReadOnlySpan<double> times)
    {
        int row = 1;
        while (row < times.Length && times[row] > times[row - 1])
        {
            row++;
        }

        return row >= times.Length;
    }

    private static string Label(DateTime time) =>
        time.ToString(
            time.TimeOfDay == TimeSpan.Zero ? "d MMM yyyy"
                : time.Second == 0 ? "d MMM yyyy HH:mm"
                : "d MMM yyyy HH:mm:ss",
            CultureInfo.InvariantCulture
        );

    private string Label(int row)
    {
        double at = At(row);
        return _time is null ? Figures.Count(row + 1)
            : _time.IsDate ? Label(DateTime.UnixEpoch.AddSeconds(Math.Round(at * 86_400)))
            : Figures.Plain(at, 13);
    }
}
