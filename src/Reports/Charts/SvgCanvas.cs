using System.Globalization;
using System.Net;
using System.Text;
using OxyPlot;

namespace JabCluster.Reports;

/// <summary>
/// Takes OxyPlot's drawing as SVG whose colours are class names. OxyPlot's own exporter fixes colours in style attributes,
/// which neither a dark theme nor a content security policy allows.
/// </summary>
internal sealed class SvgCanvas(string id) : ClippingRenderContext
{
    // A colour's red channel says which class it stands for.
    public static readonly OxyColor Text = OxyColor.FromRgb(100, 1, 1);
    public static readonly OxyColor Grid = OxyColor.FromRgb(101, 1, 1);
    public static readonly OxyColor Axis = OxyColor.FromRgb(102, 1, 1);

    private readonly StringBuilder _svg = new();
    private int _clips;

    public static OxyColor Color(Ink ink, double opacity = 1) => OxyColor.FromArgb((byte)(255 * opacity), (byte)ink, 1, 1);

    public static string ClassOf(Ink ink) => ink.ToString().ToLowerInvariant();

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[]? dashArray,
        LineJoin lineJoin
    )
    {
        string dashes = dashArray is null ? "" : " stroke-dasharray=\"5 4\"";
        string faint =
            stroke.A == byte.MaxValue ? "" : string.Create(CultureInfo.InvariantCulture, $" opacity=\"{stroke.A / 255.0:0.##}\"");
        _svg.Append(
            CultureInfo.InvariantCulture,
            $"<polyline class=\"{ClassOf(stroke)}\" stroke-width=\"{thickness}\"{dashes}{faint} points=\"{Points(points)}\"/>"
        );
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    )
    {
        if (fill.IsVisible())
        {
            _svg.Append(
                CultureInfo.InvariantCulture,
                $"<polygon class=\"{ClassOf(fill)}\" fill-opacity=\"{fill.A / 255.0:0.##}\" points=\"{Points(points)}\"/>"
            );
        }
    }

    public override void DrawEllipse(
        OxyRect rect,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode
    ) =>
        _svg.Append(
            CultureInfo.InvariantCulture,
            $"<circle class=\"{ClassOf(fill)}\" cx=\"{rect.Center.X:0.#}\" cy=\"{rect.Center.Y:0.#}\" "
                + $"r=\"{rect.Width / 2:0.#}\"/>"
        );

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotate,
        HorizontalAlignment halign,
        VerticalAlignment valign,
        OxySize? maxSize
    )
    {
        string anchor = halign switch
        {
            HorizontalAlignment.Left => "start",
            HorizontalAlignment.Right => "end",
            _ => "middle",
        };
        double baseline =
            fontSize
            * valign switch
            {
                VerticalAlignment.Top => 0.95,
                VerticalAlignment.Middle => 0.35,
                _ => -0.25,
            };
        _svg.Append(
            CultureInfo.InvariantCulture,
            $"<text transform=\"translate({p.X:0.#} {p.Y:0.#}) rotate({rotate})\" y=\"{baseline:0.#}\" "
                + $"text-anchor=\"{anchor}\">{WebUtility.HtmlEncode(text)}</text>"
        );
    }

    // The reader's font is unknown, so this errs on the wide side.
    public override OxySize MeasureText(string? text, string fontFamily, double fontSize, double fontWeight) =>
        string.IsNullOrEmpty(text) ? OxySize.Empty : new(0.6 * fontSize * text.Length, 1.25 * fontSize);

    public override string ToString() => _svg.ToString();

    protected override void SetClip(OxyRect clippingRectangle)
    {
        OxyRect box = clippingRectangle;
        _svg.Append(
            CultureInfo.InvariantCulture,
            $"<clipPath id=\"{id}-{++_clips}\"><rect x=\"{box.Left:0.#}\" y=\"{box.Top:0.#}\" width=\"{box.Width:0.#}\" "
                + $"height=\"{box.Height:0.#}\"/></clipPath>"
        );
        _svg.Append(CultureInfo.InvariantCulture, $"<g clip-path=\"url(#{id}-{_clips})\">");
    }

    protected override void ResetClip() => _svg.Append("</g>");

    private static string ClassOf(OxyColor color) =>
        color == Grid ? "grid"
        : color.R <= (int)Ink.Grey && color.G == 1 ? ClassOf((Ink)color.R)
        : "axis";

    private static string Points(IList<ScreenPoint> points) =>
        string.Join(' ', points.Select(point => string.Create(CultureInfo.InvariantCulture, $"{point.X:0.#},{point.Y:0.#}")));
}
