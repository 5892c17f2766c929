using System.Runtime.InteropServices;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>A caller's columns. They come as raw doubles in a file, so that no digit is lost and nothing is parsed.</summary>
internal sealed record BridgeData
{
    /// <summary>It holds the columns one after another, and then the times.</summary>
    public string File { get; init; } = "";

    public IReadOnlyList<DataChain> Columns { get; init; } = [];

    public string? Time { get; init; }

    public bool IsDate { get; init; }

    /// <summary>The groups of rows that lie end to end in every column.</summary>
    public IReadOnlyList<DataChain> Groups { get; init; } = [];

    /// <summary>Whether the groups are series of their own, and not chains.</summary>
    public bool AreSeries { get; init; }

    /// <returns>The data, and the request with the columns that are left to choose.</returns>
    public (DataSet Data, AnalysisRequest Request) Read(AnalysisRequest request)
    {
        using FileStream content = System.IO.File.OpenRead(File);
        double[] Next(int rows)
        {
            double[] values = new double[rows];
            content.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
            return values;
        }

        IReadOnlyList<DataColumn> columns = [.. Columns.Select(column => new DataColumn(column.Name, Next(column.Rows)))];
        TimeAxis? time = Time is null ? null : new TimeAxis(Time, Next(Columns[0].Rows), IsDate);
        Warning[] warnings = [.. OrderWarnings(time)];
        if (request is not EachRequest each)
        {
            return (new DataSet(Used(request, columns), warnings, time).WithChains(Groups), request);
        }

        columns = new ColumnFinder(columns).Chosen(each.Columns);
        bool isTable = !AreSeries && columns.All(column => column.Values.Length == columns[0].Values.Length && IsFinite(column));
        DataSet data = isTable
            ? new DataSet(columns, warnings, time).WithChains(Groups)
            : Separate(each, columns, time, warnings);
        return (data, each with { Columns = null });
    }

    private static bool IsFinite(DataColumn column) =>
        !column.Values.Span.ContainsAnyExceptInRange(double.MinValue, double.MaxValue);

    /// <summary>A gap in a column that the request does not use is no fault.</summary>
    private static IReadOnlyList<DataColumn> Used(AnalysisRequest request, IReadOnlyList<DataColumn> columns)
    {
        var finder = new ColumnFinder(columns);
        string?[] beside = request is CompareRequest compare ? [compare.Benchmark, compare.Actual] : [];
        IReadOnlyList<string> named =
            request.Columns is { Count: > 0 } || request is CompareRequest
                ? request.Columns ?? []
                : StatisticColumns.Of(request.Statistic).Named;
        DataColumn?[] found = [.. named.Concat(beside.OfType<string>()).Select(finder.Find)];
        return named.Count == 0 || found.Contains(null) ? columns : [.. found.OfType<DataColumn>().Distinct()];
    }

    private IEnumerable<Warning> OrderWarnings(TimeAxis? time)
    {
        ChainSet groups = Groups.Count == 0 ? ChainSet.One(time?.Values.Length ?? 0) : new(Groups.Select(group => group.Rows));
        int[] signs =
        [
            .. groups.Ranges.SelectMany(rows =>
            {
                double[] own = time?.Values[rows].ToArray() ?? [];
                return own.Zip(own.Skip(1), (earlier, later) => later.CompareTo(earlier)).Distinct();
            }),
        ];
        if (signs.Contains(-1))
        {
            yield return WarningKind.TimeUnsorted.Saying(
                $"The rows are not in the order of '{Time}', and were taken as they stand. Sort them first."
            );
        }

        if (signs.Contains(0))
        {
            yield return WarningKind.TimeDuplicates.Saying(
                $"Several rows have the same '{Time}'. If they are runs of one process, part them with {Mention.Chain}."
            );
        }
    }

    /// <summary>Series of their own, each without the gaps at its ends. One with a gap within it gets an error.</summary>
    private DataSet Separate(EachRequest request, IReadOnlyList<DataColumn> columns, TimeAxis? time, Warning[] warnings)
    {
        if (!AreSeries && Groups.Count > 0)
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"Series with gaps or of unlike lengths cannot have a {Mention.Chain}."
            );
        }

        bool areTogether = AreSeries && StatisticColumns.Of(request.Statistic).Least > 1;
        DataColumn[][] sets = areTogether
            ?
            [
                [.. columns],
            ]
            : [.. columns.Select(column => new[] { column })];
        Range[] groups = AreSeries ? [.. new ChainSet(Groups.Select(group => group.Rows)).Ranges] : [Range.All];
        var stack = new SeriesStack(sets[0], time);
        foreach ((int group, Range rows) in groups.Index())
        {
            foreach (DataColumn[] set in sets)
            {
                string name =
                    !AreSeries ? set[0].Name
                    : sets.Length == 1 ? Groups[group].Name
                    : $"{Groups[group].Name}: {set[0].Name}";
                stack.Add(name, set, rows);
            }
        }

        return stack.ToDataSet(warnings);
    }
}
