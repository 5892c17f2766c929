using System.Globalization;
using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Turns levels into logarithms or changes.</summary>
internal static class Transforms
{
    private const double RoundingOfLogReturn = 1.0 / (1L << 49);

    public static bool TakesChanges(Transform transform) => transform is Transform.Diff or Transform.LogReturn;

    /// <summary>Transforms in place. A change belongs to the later of its two rows, so the first is then to be dropped.</summary>
    public static void Apply(Transform transform, Span<double> values)
    {
        int first = TakesChanges(transform) ? 1 : 0;
        double rounding = transform == Transform.Diff ? 2 * LastBitOfLargest(values) : RoundingOfLogReturn;
        for (int row = values.Length - 1; row >= first && transform != Transform.None; row--)
        {
            values[row] = transform switch
            {
                Transform.Diff => values[row] - values[row - 1],
                Transform.Log => Math.Log(values[row]),
                Transform.LogReturn => Math.Log(values[row] / values[row - 1]),
                Transform.None => values[row],
            };
        }

        // The changes of an even series, such as 100.1, 100.2, 100.3, differ only by the rounding of its levels.
        if (first == 1 && values.Length > 1 && !values[1..].ContainsAnyExceptInRange(values[1] - rounding, values[1] + rounding))
        {
            values[1..].Fill(values[1]);
        }
    }

    /// <summary>Says what the file held, since the result describes the transformed series.</summary>
    public static Warning Note(Transform transform, string column, ReadOnlySpan<double> levels)
    {
        (WarningKind kind, string noun) = transform switch
        {
            Transform.Diff => (WarningKind.TransformDiff, "differences"),
            Transform.Log => (WarningKind.TransformLog, "logarithms"),
            Transform.LogReturn => (WarningKind.TransformLogReturn, "log returns"),
            Transform.None => throw new ArgumentOutOfRangeException(nameof(transform)),
        };
        string held = string.Create(
            CultureInfo.InvariantCulture,
            $"{levels.Length:N0} values (first {levels[0]}, last {levels[^1]})"
        );
        return kind.Saying($"{CellText.Quote(column)} stands for the {noun} of the file's {held}.");
    }

    private static double LastBitOfLargest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }

        return Math.BitIncrement(largest) - largest;
    }
}
