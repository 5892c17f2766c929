using System.Globalization;
using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Turns levels into logarithms or changes.</summary>
internal static class Transforms
{
    /// <summary>The series transformed in place; a change belongs to the later of its two rows.</summary>
    public static Memory<double> Apply(Transform transform, Memory<double> series)
    {
        Span<double> values = series.Span;
        int first = transform is Transform.Diff or Transform.LogReturn ? 1 : 0;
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

        return series[first..];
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
}
