using OxyPlot;
using OxyPlot.Axes;

namespace JabCluster.Reports;

public enum AxisScale
{
    Linear,

    /// <summary>Ticks at whole numbers only, as for years and lags.</summary>
    Whole,
    Logarithmic,

    /// <summary>Logarithmic, with ticks at powers of two.</summary>
    Doubling,

    /// <summary>Days since 1970-01-01.</summary>
    Date,
}

/// <summary>One axis of a <see cref="Chart"/>.</summary>
public sealed record ChartAxis(string Title = "", AxisScale Scale = AxisScale.Linear)
{
    /// <summary>Names for the positions 0, 1, 2, …, which run from the top on a vertical axis.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>Leaves out the tick labels, where only the shape matters.</summary>
    public bool Unlabelled { get; init; }

    /// <summary>Fixes the lower end, which otherwise follows the data.</summary>
    public double? Minimum { get; init; }

    /// <summary>The values to show in place of the marks' own, so that charts can share a scale.</summary>
    internal (double Least, double Most)? Range { get; init; }

    internal Axis Build(AxisPosition position, double least, double most, double length)
    {
        (least, most) = Range ?? (least, most);
        bool horizontal = position == AxisPosition.Bottom;
        Axis axis = Categories is null
            ? Numbered(least, most, horizontal ? length / 8 : 0)
            : Named(Categories, horizontal, length);
        axis.Position = position;
        axis.Title = Title.Length == 0 ? null : Shorten(Title, 40);
        axis.MinorTickSize = 0;
        axis.MajorTickSize = horizontal ? 4 : 0;
        axis.AxisTitleDistance = 6;
        (axis.AxislineStyle, axis.AxislineColor, axis.TicklineColor) = (
            horizontal ? LineStyle.Solid : LineStyle.None,
            SvgCanvas.Axis,
            SvgCanvas.Axis
        );
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (
            Categories is null ? LineStyle.Solid : LineStyle.None,
            SvgCanvas.Grid
        );
        axis.IsAxisVisible = !Unlabelled;
        return axis;
    }

    // OxyPlot reads ^{ and _{ as the start of a superscript or subscript.
    private static string Shorten(string text, int most) =>
        (text.Length <= most ? text : text[..(most - 1)] + "…")
            .Replace("^{", "^\u200B{", StringComparison.Ordinal)
            .Replace("_{", "_\u200B{", StringComparison.Ordinal);

    private static LinearAxis Named(IReadOnlyList<string> names, bool horizontal, double width) =>
        new()
        {
            Minimum = -0.6,
            Maximum = names.Count - 0.4,
            MajorStep = 1,
            MinorStep = 1,
            StartPosition = horizontal ? 0 : 1,
            EndPosition = horizontal ? 1 : 0,
            LabelFormatter = position =>
                Shorten(names[(int)Math.Round(position)], Math.Max(6, (int)(horizontal ? width / 8 / names.Count : width / 17))),
        };

    private Axis Numbered(double least, double most, double characters)
    {
        if (Scale == AxisScale.Logarithmic)
        {
            return new LogarithmicAxis
            {
                Minimum = Minimum ?? least / 1.3,
                Maximum = most * 1.3,
                LabelFormatter = value => Figures.Plain(value, 6),
            };
        }

        if (Scale == AxisScale.Doubling)
        {
            return new DoublingAxis(least, most, characters);
        }

        double size = Math.Max(Math.Abs(least), Math.Abs(most));
        double margin =
            most - least > 1e-13 * size ? (most - least) * (Scale == AxisScale.Linear ? 0.05 : 0.015)
            : size > 0 ? size / 100
            : 1;
        (least, most) = (Minimum ?? least - margin, most + margin);
        if (Scale == AxisScale.Date)
        {
            return new DateAxis(least, most, characters);
        }

        // As many digits as tell the ticks apart, and as much room as those need.
        int digits = Math.Clamp(
            (int)Math.Ceiling(Math.Log10(Math.Max(size, most - least) / (most - least))) + 3,
            Scale == AxisScale.Whole ? 9 : 6,
            15
        );
        string Label(double value) =>
            Math.Abs(value) < 1e-9 * (most - least) ? "0" : Figures.Plain(value, digits).Replace('-', '−');
        int widest = Figures.Beside(size, (most - least) / 5, 1).Length + 1;
        return new LinearAxis
        {
            Minimum = least,
            Maximum = most,
            IntervalLength = characters > 0 ? Math.Max(44, 9 * widest) : 26,
            MinimumMajorStep = Scale == AxisScale.Whole ? 1 : 0,
            LabelFormatter = Label,
        };
    }
}
