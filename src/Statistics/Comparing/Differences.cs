using System.Text;

namespace JabCluster.Statistics;

/// <summary>Writes the difference between two columns' statistics as one statistic that a run can take.</summary>
internal static class Differences
{
    private const int LongestQuotedName = 60;

    public static (string Statistic, DataColumn[] Columns) Of(string statistic, DataColumn own, DataColumn other)
    {
        if (BoundStatistic.IsMean(statistic))
        {
            double[] rows = own.Values.ToArray();
            ReadOnlySpan<double> subtracted = other.Values.Span;
            for (int row = 0; row < rows.Length; row++)
            {
                rows[row] -= subtracted[row];
            }

            return ("mean", [new DataColumn(NameOf(own, other), rows)]);
        }

        bool keepsNames =
            CanBeQuoted(own.Name) && CanBeQuoted(other.Name) && !own.Name.Equals(other.Name, StringComparison.OrdinalIgnoreCase);
        DataColumn[] pair = keepsNames ? [own, other] : [own with { Name = "candidate" }, other with { Name = "benchmark" }];
        return ($"{OfColumn(statistic, pair[0].Name)} - {OfColumn(statistic, pair[1].Name)}", pair);
    }

    /// <summary>For a statistic that no formula can call: rows whose mean is the difference, with its influence values.</summary>
    public static DataSet Linearized(DataColumn own, DataColumn other, Gain gain, int sign, DataSet data, ChainSet tuples)
    {
        double[] rows = Array.ConvertAll(gain.Influence, part => sign * (gain.Value + (gain.Scale * part)));
        return DataSet
            .Of(rows, NameOf(own, other))
            .WithChains([.. data.Chains.Zip(tuples.Lengths, (chain, length) => chain with { Rows = length })]);
    }

    private static string NameOf(DataColumn own, DataColumn other) => $"{own.Name} - {other.Name}";

    private static bool CanBeQuoted(string name) =>
        name.Length is > 0 and <= LongestQuotedName && name == name.Trim() && !name.Contains('`', StringComparison.Ordinal);

    private static string OfColumn(string statistic, string name)
    {
        string quoted = $"`{name}`";
        if (!BoundStatistic.IsFormula(statistic))
        {
            return $"{statistic.Trim()}({quoted})";
        }

        var text = new StringBuilder(statistic);
        foreach (Syntax.Column used in new Formula(statistic).Mentions().OrderByDescending(column => column.Position))
        {
            int end =
                statistic[used.Position] == '`'
                    ? statistic.IndexOf('`', used.Position + 1) + 1
                    : used.Position + used.Name.Length;
            text.Remove(used.Position, end - used.Position).Insert(used.Position, quoted);
        }

        return $"({text})";
    }
}
