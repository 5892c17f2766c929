using System.Globalization;
using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>A run's draws as CSV: a header, and then a line for each replicate.</summary>
internal static class DrawsCsv
{
    // A double takes at most 24 characters, and a comma one more.
    private const int LongestCell = 32;

    /// <summary>A column for each estimate. An undefined value is NaN, since readers skip an empty line.</summary>
    public static void WriteReplicates(TextWriter csv, Draws draws, CancellationToken cancellation) =>
        Write(csv, draws.Source.Statistic.Components.Select(component => component.Name), draws.Replicates(cancellation));

    /// <summary>A column for each row of a resample.</summary>
    public static void WriteIndices(TextWriter csv, Draws draws, CancellationToken cancellation)
    {
        IEnumerable<int> positions = Enumerable.Range(1, draws.Source.Layout.ResampleRows);
        Write(csv, positions.Select(position => FormattableString.Invariant($"row{position}")), draws.Indices(cancellation));
    }

    private static void Write<T>(TextWriter csv, IEnumerable<string> header, IEnumerable<T[]> lines)
        where T : ISpanFormattable
    {
        foreach ((int position, string name) in header.Index())
        {
            csv.Write(position == 0 ? "" : ",");
            csv.Write(CsvText.Cell(name));
        }

        csv.Write('\n');
        Span<char> cell = stackalloc char[LongestCell];
        foreach (T[] line in lines)
        {
            for (int position = 0; position < line.Length; position++)
            {
                line[position].TryFormat(cell, out int length, format: default, CultureInfo.InvariantCulture);
                cell[length] = position == line.Length - 1 ? '\n' : ',';
                csv.Write(cell[..(length + 1)]);
            }
        }
    }
}
