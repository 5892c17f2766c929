using System.Globalization;
using System.Text.RegularExpressions;

namespace JabCluster.Statistics.Tests;

/// <summary>Plants faults in series, and reads what the checks say without running a bootstrap.</summary>
internal static class Faults
{
    public static double[] Noise(int rows, int seed = 1) => Series.Autoregressive(rows, 0.3, seed);

    public static double[] Plus(this double[] values, Func<int, double> added) =>
        [.. values.Select((value, row) => value + added(row))];

    public static double[] Settling(this double[] values, double size = 20, double rows = 15) =>
        values.Plus(row => size * Math.Exp(-row / rows));

    public static double[] With(this double[] values, Range rows, double value)
    {
        double[] changed = [.. values];
        changed.AsSpan(rows).Fill(value);
        return changed;
    }

    public static IReadOnlyList<Warning> Screened(this DataSet data, RunRequest? request = null) =>
        new Analysis(request ?? new RunRequest(), data, null).Checks.Warnings;

    /// <summary>The message of the only warning, which must have this code.</summary>
    public static string OnlyWarning(this DataSet data, string code, RunRequest? request = null)
    {
        IReadOnlyList<Warning> warnings = data.Screened(request);
        Assert.Equal([code], warnings.Select(warning => warning.Code));
        return warnings[0].Message;
    }

    public static int Advised(this string message, string option) =>
        int.Parse(Regex.Match(message, $@"--{option} (?:1:)?(\d+)").Groups[1].Value, CultureInfo.InvariantCulture);
}
