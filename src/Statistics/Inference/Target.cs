using System.Diagnostics;
using System.Globalization;

namespace JabCluster.Statistics;

/// <summary>An answer that a request can ask of the bootstrap, such as <c>quantile:0.975</c>.</summary>
internal sealed record Target(MeasureKind Kind, double Argument = 0, bool IsStudentized = false)
{
    private const double MostExtremeLevel = 1e-9;

    public static Target Variance { get; } = new(MeasureKind.Variance);

    public bool IsDistribution => Kind is MeasureKind.Cdf or MeasureKind.Quantile;

    public string Name =>
        Kind switch
        {
            MeasureKind.Variance => "variance",
            MeasureKind.Mean => "bias",
            MeasureKind.Cdf => NameWithArgument("cdf"),
            MeasureKind.Quantile => NameWithArgument("quantile"),
            MeasureKind.Covariance => throw NoTarget(),
        };

    /// <summary>The level is rounded, so that (1 − 0.95)/2 is the 0.025 that a user would write.</summary>
    public static Target Quantile(double level, bool isStudentized) =>
        new(MeasureKind.Quantile, Math.Round(level, 14), isStudentized);

    public static Target Parse(string? text)
    {
        string[] parts = (text ?? "").Trim().ToLowerInvariant().Split(':');
        double argument =
            parts.Length == 2 && double.TryParse(parts[1], NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? number
                : double.NaN;
        return parts switch
        {
            ["variance"] => Variance,
            ["bias"] => new(MeasureKind.Mean),
            ["cdf" or "root-cdf", _] when Math.Abs(argument) < 1e100 => new(MeasureKind.Cdf, argument, parts[0] == "cdf"),
            ["quantile" or "root-quantile", _] when argument is >= MostExtremeLevel and <= 1 - MostExtremeLevel => Quantile(
                argument,
                parts[0] == "quantile"
            ),
            _ => throw new JabInputException(
                InputFault.UnknownName,
                Mention.Target,
                $"'{text}' is not a target. Use variance, bias, cdf:X, quantile:A with A between 0 and 1, "
                    + $"root-cdf:X or root-quantile:A."
            ),
        };
    }

    public Measure On(int component, Functional statistic, BlockLayout layout) =>
        new(
            Kind,
            component,
            Kind == MeasureKind.Cdf && !IsStudentized ? Argument / RootFactor(component, statistic, layout) : Argument,
            IsStudentized
        );

    public Measure On(int component, Resampler source) => On(component, source.Statistic, source.Layout);

    /// <summary>What turns the measure's value into the target's.</summary>
    public double Factor(int component, Resampler source)
    {
        double scale = source.Statistic.Components[component].Scale;
        return Kind switch
        {
            MeasureKind.Variance => source.Layout.SizeRatio * scale * scale,
            MeasureKind.Mean => source.Layout.SizeRatio * scale,
            MeasureKind.Quantile when !IsStudentized => RootFactor(component, source.Statistic, source.Layout),
            MeasureKind.Quantile or MeasureKind.Cdf => 1,
            MeasureKind.Covariance => throw NoTarget(),
        };
    }

    /// <summary>A root target speaks of √n₁ (θ* − θ̃) in the data's units.</summary>
    private static double RootFactor(int component, Functional statistic, BlockLayout layout) =>
        statistic.Components[component].Scale * Math.Sqrt(layout.ResampleRows);

    private static UnreachableException NoTarget() => new("A covariance is no target.");

    private string NameWithArgument(string kind) =>
        string.Create(CultureInfo.InvariantCulture, $"{(IsStudentized ? "" : "root-")}{kind}:{Argument}");
}
