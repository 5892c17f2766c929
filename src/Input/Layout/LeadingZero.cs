namespace JabCluster.Input;

/// <summary>pandas heads a lone column that has no name with 0, which looks like its first value.</summary>
internal static class LeadingZero
{
    private const int LeastRows = 8;

    /// <summary>Whether the column starts with a 0 that is further from the other values than their range.</summary>
    public static bool StandsApart(List<SampleRow> rows)
    {
        double[] rest = Rest(rows);
        return rest.Length >= LeastRows && Math.Max(rest.Min(), -rest.Max()) > rest.Max() - rest.Min();
    }

    /// <summary>Whether it starts with a 0 that is the only number written without decimals.</summary>
    public static bool IsWrittenUnlikeTheRest(List<SampleRow> rows) =>
        Rest(rows).Length >= LeastRows && rows.Skip(1).All(row => !row.HasNumber || row[0].AsSpan().ContainsAny(".,e"));

    private static double[] Rest(List<SampleRow> rows) =>
        rows[0].Cells is ["0"] ? [.. rows.Skip(1).Select(row => NumberText.ValueOf(row[0])).OfType<double>()] : [];
}
