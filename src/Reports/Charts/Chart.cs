using System.Net;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace JabCluster.Reports;

/// <summary>
/// A plot for <see cref="HtmlPage.Figure"/>. Marks are drawn in the order added; one with a label goes into the legend.
/// </summary>
public sealed class Chart(ChartAxis x, ChartAxis y, int height = 220)
{
    // OxyPlot's elements belong to one model, and a chart is drawn once for each width of screen.
    private readonly List<Action<PlotModel>> _marks = [];
    private readonly List<(string Label, Ink Ink, string Shape)> _legend = [];
    private (double Least, double Most) _xRange = (double.PositiveInfinity, double.NegativeInfinity);
    private (double Least, double Most) _yRange = (double.PositiveInfinity, double.NegativeInfinity);

    internal IReadOnlyList<(string Label, Ink Ink, string Shape)> Legend => _legend;

    public Chart Line(
        IEnumerable<(double X, double Y)> points,
        Ink ink,
        string? label = null,
        double thickness = 1.6,
        double opacity = 1
    )
    {
        DataPoint[] line = Include(points);
        return Add(label, ink, "line", model => model.Series.Add(
                new LineSeries
                {
                    ItemsSource = line,
                    LineStyle = LineStyle.Solid,
                    Color = SvgCanvas.Color(ink, opacity),
                    StrokeThickness = thickness,
                    MinimumSegmentLength = 0.5,
                }
            ));
    }

    public Chart Dots(IEnumerable<(double X, double Y)> points, Ink ink, string? label = null)
    {
        DataPoint[] dots = Include(points);
        return Add(label, ink, "dot", model => model.Series.Add(
                new LineSeries
                {
                    ItemsSource = dots,
                    LineStyle = LineStyle.None,
                    MarkerType = MarkerType.Circle,
                    MarkerSize = 4,
                    MarkerFill = SvgCanvas.Color(ink),
                }
            ));
    }

    /// <summary>A dot with a horizontal bar, in one row of an axis of categories.</summary>
    public Chart Range(double row, double value, double lower, double upper, Ink ink, string? label = null) =>
        Line([(lower, row), (upper, row)], ink, thickness: 3).Dots([(value, row)], ink, label);

    /// <summary>Bars that rise from zero.</summary>
    public Chart Bars(IReadOnlyList<(double X, double Y)> bars, double width, Ink ink, string? label = null)
    {
        Include(bars.SelectMany(bar => new[] { (bar.X - (width / 2), 0), (bar.X + (width / 2), bar.Y) }));
        return Add(label, ink, "area", model =>
        {
            var series = new RectangleBarSeries { FillColor = SvgCanvas.Color(ink, 0.6), StrokeThickness = 0 };
            foreach ((double at, double value) in bars)
            {
                series.Items.Add(new RectangleBarItem(at - (width / 2), 0, at + (width / 2), value));
            }

            model.Series.Add(series);
        });
    }

    public Chart Band(IReadOnlyList<(double X, double Lower, double Upper)> band, Ink ink, string? label = null)
    {
        DataPoint[] outline = Include([
            .. band.Select(point => (point.X, point.Lower)),
            .. band.Reverse().Select(point => (point.X, point.Upper)),
        ]);
        return Add(label, ink, "area", model =>
        {
            var polygon = new PolygonAnnotation { Fill = SvgCanvas.Color(ink, 0.28), Layer = AnnotationLayer.BelowSeries };
            polygon.Points.AddRange(outline);
            model.Annotations.Add(polygon);
        });
    }

    /// <summary>Shades a stretch of the horizontal axis.</summary>
    public Chart Shade(double from, double to, Ink ink, string? label = null) =>
        Add(label, ink, "area", model => model.Annotations.Add(
                new RectangleAnnotation
                {
                    MinimumX = from,
                    MaximumX = to,
                    Fill = SvgCanvas.Color(ink, 0.16),
                    Layer = AnnotationLayer.BelowSeries,
                }
            ));

    public Chart HorizontalRule(double at, Ink ink, string? label = null)
    {
        _yRange = Widen(_yRange, at);
        return Rule(LineAnnotationType.Horizontal, at, ink, label);
    }

    public Chart VerticalRule(double at, Ink ink, string? label = null)
    {
        _xRange = Widen(_xRange, at);
        return Rule(LineAnnotationType.Vertical, at, ink, label);
    }

    /// <summary>Widens the horizontal axis to hold these values, so that charts can share a scale.</summary>
    public Chart Spanning(double from, double to)
    {
        _xRange = Widen(Widen(_xRange, from), to);
        return this;
    }

    internal string ToSvg(string id, string cssClass, int width, string description)
    {
        if (_xRange.Least > _xRange.Most || _yRange.Least > _yRange.Most)
        {
            return "";
        }

        var model = new PlotModel
        {
            DefaultFontSize = 12,
            TextColor = SvgCanvas.Text,
            PlotAreaBorderThickness = new OxyThickness(0),
            Padding = new OxyThickness(2, 6, 10, 2),
        };
        model.Axes.Add(x.Build(AxisPosition.Bottom, _xRange.Least, _xRange.Most, width));
        model.Axes.Add(y.Build(AxisPosition.Left, _yRange.Least, _yRange.Most, width));
        _marks.ForEach(mark => mark(model));
        var canvas = new SvgCanvas(id);
        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(canvas, new OxyRect(0, 0, width, height));

        // OxyPlot keeps a failure to itself.
        return model.GetLastPlotException() is Exception problem
            ? throw new InvalidOperationException($"A chart could not be drawn: {problem.Message}", problem)
            : $"<svg class=\"{cssClass}\" viewBox=\"0 0 {width} {height}\" role=\"img\" "
                + $"aria-label=\"{WebUtility.HtmlEncode(description)}\">{canvas}</svg>";
    }

    private static (double, double) Widen((double Least, double Most) range, double value) =>
        (Math.Min(range.Least, value), Math.Max(range.Most, value));

    private Chart Rule(LineAnnotationType type, double at, Ink ink, string? label) =>
        Add(label, ink, "dash", model => model.Annotations.Add(
                new LineAnnotation
                {
                    Type = type,
                    X = at,
                    Y = at,
                    Color = SvgCanvas.Color(ink),
                    LineStyle = LineStyle.Dash,
                    StrokeThickness = 1.4,
                }
            ));

    private DataPoint[] Include(IEnumerable<(double X, double Y)> points)
    {
        DataPoint[] finite =
        [
            .. points
                .Where(point => double.IsFinite(point.X) && double.IsFinite(point.Y))
                .Select(point => new DataPoint(point.X, point.Y)),
        ];
        foreach (DataPoint point in finite)
        {
            (_xRange, _yRange) = (Widen(_xRange, point.X), Widen(_yRange, point.Y));
        }

        return finite;
    }

    private Chart Add(string? label, Ink ink, string shape, Action<PlotModel> mark)
    {
        _marks.Add(mark);
        if (label is not null && !_legend.Contains((label, ink, shape)))
        {
            _legend.Add((label, ink, shape));
        }

        return this;
    }
}
