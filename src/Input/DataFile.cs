using System.Globalization;
using JabCluster.Statistics;
using nietras.SeparatedValues;

namespace JabCluster.Input;

/// <summary>Reads series from a file.</summary>
public static class DataFile
{
    /// <exception cref="JabInputException">The file cannot be used.</exception>
    public static FileData Read(Stream content, string name, ReadOptions options, CancellationToken cancellation = default)
    {
        if (options with { Columns = [], Statistic = "mean" } != new ReadOptions())
        {
            throw new JabInputException("Only plain CSV files can be read so far.");
        }

        using SepReader reader = Sep.Reader(settings => settings with { Unescape = true }).From(content);
        IReadOnlyList<string> header = reader.Header.ColNames;
        string[] chosen = options.Columns.Count > 0 ? [.. options.Columns] : [.. header.Where(column => column is not ("year" or "date"))];
        if (chosen.Except(header).Any() || (options.Columns.Count == 0 && chosen.Length != 1))
        {
            throw new JabInputException($"{name}: choose with --column from {string.Join(", ", header)}.");
        }

        var values = chosen.Distinct().ToDictionary(column => column, _ => new List<double>());
        foreach (SepReader.Row row in reader)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach ((string column, List<double> series) in values)
            {
                series.Add(double.TryParse(row[column].Span, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
                    ? value
                    : throw new JabInputException($"{name}, line {row.LineNumberFrom}, column '{column}': '{row[column].Span}' is not a number."));
            }
        }

        return new FileData(new DataSet([.. values.Select(column => new DataColumn(column.Key, column.Value.ToArray()))]), chosen);
    }
}
