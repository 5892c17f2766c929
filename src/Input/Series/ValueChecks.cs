using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Notices numbers that are probably not observations.</summary>
internal static class ValueChecks
{
    public static void Check(string column, ReadOnlySpan<double> values, List<Warning> warnings)
    {
        double sum = 0,
            least = double.PositiveInfinity,
            nextLeast = double.PositiveInfinity;
        foreach (double value in values)
        {
            sum += value;
            (least, nextLeast) = value < least ? (value, least) : (least, value > least && value < nextLeast ? value : nextLeast);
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

        if (
            least is -99.9 or -99.99 or -999 or -999.9 or -999.99 or -9999 or -99999
            && nextLeast > least / 2
            && double.IsFinite(nextLeast)
        )
        {
            warnings.Add(
                WarningKind.MissingCodeSuspected.Saying(
                    $"{CellText.Quote(column)} holds {least}, far below its other values. "
                        + $"If that marks a gap, replace it with NA."
                )
            );
        }
    }
}
