using System.Globalization;
using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>Places rows along a plot's time axis: by their dates where those run forwards, else by their numbers.</summary>
internal sealed class Timeline
{
    private readonly TimeAxis? _time;

    public Timeline(DataSet? data, int rows)
    {
        Rows = data?.Rows ?? rows;
        _time = data?.Time is TimeAxis time && Rises(time.Values.Span) ? time : null;
        Axis =
            _time is null ? new ChartAxis("row", AxisScale.Whole)
            : _time.IsDate ? new ChartAxis(Scale: AxisScale.Date)
            : new ChartAxis(_time.Name, At(Rows - 1) - At(0) >= 4 ? AxisScale.Whole : AxisScale.Linear);
    }

    public int Rows { get; }

    public ChartAxis Axis { get; }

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
