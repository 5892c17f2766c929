using OxyPlot.Axes;

namespace JabCluster.Reports;

/// <summary>A logarithmic axis of counts, with ticks at as many powers of two as there is room for.</summary>
internal sealed class DoublingAxis : LogarithmicAxis
{
    private const double Margin = 1.05;

    private readonly List<double> _ticks = [];

    public DoublingAxis(double least, double most, double characters)
    {
        (Minimum, Maximum) = (least / Margin, most * Margin);
        LabelFormatter = count => Figures.Count((long)Math.Round(count));
        double labels = characters / (LabelFormatter(most).Length + 3);
        double factor = Math.Pow(2, Math.Max(1, Math.Ceiling(Math.Log2(most / least) / labels)));
        for (double tick = 1; tick <= most; tick *= factor)
        {
            _ticks.Add(tick);
        }
    }

    public override void GetTickValues(
        out IList<double> majorLabelValues,
        out IList<double> majorTickValues,
        out IList<double> minorTickValues
    ) => (majorLabelValues, majorTickValues, minorTickValues) = (_ticks, _ticks, []);
}
