using System.Globalization;
using OxyPlot.Axes;

namespace JabCluster.Reports;

/// <summary>Days since 1970, with ticks at round dates and labels that fit the room there is.</summary>
internal sealed class DateAxis : LinearAxis
{
    private readonly List<double> _ticks = [];

    public DateAxis(double least, double most, double characters)
    {
        (Minimum, Maximum) = (Math.Max(least, Days(DateTime.MinValue)), Math.Min(most, Days(DateTime.MaxValue.Date)));
        double span = Maximum - Minimum;
        string format =
            span > 1200 ? "yyyy"
            : span > 100 ? "MMM yyyy"
            : span > 4 ? "d MMM yyyy"
            : span > 0.005 ? "d MMM HH:mm"
            : "HH:mm:ss";
        double rough = span * (format.Length + 5) / characters;
        if (span > 100)
        {
            int months = ((int[])[1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000]).FirstOrDefault(
                step => step * 30.4 >= rough && (step >= 12 || span <= 1200),
                24_000
            );
            for (
                int month = ((Date(Minimum).Year * 12) + months - 1) / months * months - months;
                month / 12 <= Date(Maximum).Year;
                month += months
            )
            {
                _ticks.Add(month < 12 ? double.NaN : Days(new DateTime(month / 12, (month % 12) + 1, 1)));
            }
        }
        else
        {
            double step =
                (
                    (int[])[1, 5, 15, 60, 300, 900, 3600, 10_800, 21_600, 43_200, 86_400, 172_800, 604_800, 1_209_600]
                ).FirstOrDefault(seconds => seconds >= rough * 86_400 && (seconds >= 86_400 || span <= 4), 3_628_800) / 86_400.0;
            for (double tick = Math.Ceiling(Minimum / step); tick * step <= Maximum; tick++)
            {
                _ticks.Add(tick * step);
            }
        }

        _ticks.RemoveAll(tick => !(tick >= Minimum && tick <= Maximum));
        LabelFormatter = days => Date(days).ToString(format, CultureInfo.InvariantCulture);
    }

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    ) => (majorLabelValues, majorTickValues, minorTickValues) = (_ticks, _ticks, []);

    private static DateTime Date(double days) => DateTime.UnixEpoch.AddSeconds(Math.Round(days * 86_400));

    private static double Days(DateTime date) => (date - DateTime.UnixEpoch).TotalDays;
}
