using System.Globalization;
using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Notices numbers that are probably not observations.</summary>
internal static class ValueChecks
{
    private static readonly double[] UsualCodes =
    [
        -9.99,
        -99,
        -99.9,
        -99.99,
        -999,
        -999.9,
        -999.99,
        -9999,
        -9999.9,
        -99999,
        -999999,
        -1e30,
        99.99,
        999.9,
        999.99,
        9999,
        9999.9,
        99999,
        999999,
        1e20,
        9.96921e36,
    ];

    public static void Check(string column, ReadOnlySpan<double> values, List<Warning> warnings)
    {
        double sum = 0;
        (double least, double most) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values)
        {
            sum += value;
            (least, most) = (value < least ? value : least, value > most ? value : most);
        }

        // Small whole numbers add up to the last one by chance.
        double last = values[^1];
        if (
            values.Length >= 8
            && Math.Abs(sum - (2 * last)) < 1e-9 * Math.Abs(last)
            && (last != Math.Floor(last) || (least >= 0 && last >= values.Length))
        )
        {
            warnings.Add(
                WarningKind.TotalSuspected.Saying(
                    $"The last value of {CellText.Quote(column)} is the sum of all the others. "
                        + $"If it is a total, remove it from the file."
                )
            );
        }

        foreach (double code in (double[])[least, most])
        {
            if (UsualCodes.Contains(code) && StandsApart(code, values))
            {
                string typed = code.ToString(CultureInfo.InvariantCulture);
                warnings.Add(
                    WarningKind.MissingCodeSuspected.Saying(
                        $"{CellText.Quote(column)} holds {typed}, far {(code < 0 ? "below" : "above")} its other values. "
                            + $"If that marks a gap, pass {Mention.MissingCode} {typed} {Mention.Missing.Set("drop")}."
                    )
                );
            }
        }
    }

    // Whether there are other values, and none reaches half way to it.
    private static bool StandsApart(double code, ReadOnlySpan<double> values)
    {
        foreach (double value in values)
        {
            if (value != code && value / code >= 0.5)
            {
                return false;
            }
        }

        return values.ContainsAnyExcept(code);
    }
}
