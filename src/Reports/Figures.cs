using System.Globalization;

namespace JabCluster.Reports;

/// <summary>Numbers as people read them, the same in every locale.</summary>
public static class Figures
{
    /// <summary>Stands for a value that does not exist.</summary>
    public const string None = "n/a";

    /// <summary>A value to so many significant digits; whole digits are kept up to a million.</summary>
    public static string Rounded(double? value, int digits = 3) =>
        value is double number ? ToPlace(number, Magnitude(number) - digits + 1) : None;

    /// <summary>
    /// A value to the place where its error has <paramref name="errorDigits"/> significant digits, so 1e9 + x keeps x's digits.
    /// </summary>
    public static string Beside(double? value, double? error, int errorDigits = 3) =>
        (value, error) switch
        {
            (null, _) => None,
            (double number, > 0) => ToPlace(number, Math.Max(Magnitude(error.Value) - errorDigits + 1, Magnitude(number) - 14)),
            (double number, _) => Plain(number, 7),
        };

    /// <summary>A value without trailing zeros, as it would be typed.</summary>
    public static string Plain(double value, int digits = 15) =>
        Tidy(value.ToString("G" + digits.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));

    /// <summary>A whole number with thousands separated.</summary>
    public static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    /// <summary>A count and its noun: "1 row", "1,200 rows".</summary>
    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A share as a percentage: 0.975 is "97.5%".</summary>
    public static string Percent(double share) => Plain(share * 100, 10) + "%";

    private static int Magnitude(double value) => value == 0 ? 0 : (int)Math.Floor(Math.Log10(Math.Abs(value)));

    // Rounds to the digit worth 10^place.
    private static string ToPlace(double value, int place)
    {
        if (value == 0 && place is > -4 or < -8)
        {
            return "0";
        }

        int magnitude = Magnitude(value);
        bool exponential = (place < -8 && magnitude < -3) || (place < -5 && magnitude < -5) || place > 4;
        string format = exponential ? $"E{Math.Clamp(magnitude - place, 0, 15)}" : $"F{Math.Max(0, -place)}";
        string text = Tidy(value.ToString(format, CultureInfo.InvariantCulture));
        return text.AsSpan().ContainsAnyInRange('1', '9') ? text : text.TrimStart('-');
    }

    // 1.5E-007 becomes 1.5e-7.
    private static string Tidy(string text)
    {
        int mark = text.IndexOf('E', StringComparison.Ordinal);
        return mark < 0 ? text : $"{text[..mark]}e{int.Parse(text.AsSpan(mark + 1), CultureInfo.InvariantCulture)}";
    }
}
