namespace JabCluster.Statistics;

/// <summary>Equally long columns of finite numbers in time order.</summary>
public sealed class DataSet
{
    /// <summary>The most rows that a data set may hold.</summary>
    public const int MaxRows = 50_000_000;

    /// <summary>The most columns that one statistic may use.</summary>
    public const int MaxColumns = 64;

    /// <summary>The most columns or <see cref="Series"/> that a data set may hold, for a comparison or a run on each.</summary>
    public const int MaxSeries = 16_384;

    /// <summary>The most values in a data set of more than <see cref="MaxColumns"/> columns.</summary>
    internal const long MaxWideValues = 250_000_000;

    /// <summary>The most chains that a data set may hold.</summary>
    public const int MaxChains = 10_000;

    /// <summary>Checks and wraps the columns.</summary>
    /// <param name="columns">The series.</param>
    /// <param name="warnings">What the reader of a file noticed; repeated in every result.</param>
    /// <param name="time">Labels for the rows.</param>
    /// <exception cref="JabInputException">The columns are empty, ragged, too large, named alike or not finite.</exception>
    public DataSet(IReadOnlyList<DataColumn> columns, IReadOnlyList<Warning>? warnings = null, TimeAxis? time = null)
    {
        ArgumentNullException.ThrowIfNull(columns);
        if (columns.Count is 0 or > MaxSeries)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"A data set needs 1 to {MaxSeries:N0} columns, not {columns.Count:N0}."
            );
        }

        if (columns.Count > MaxColumns && (long)columns.Count * (columns[0]?.Values.Length ?? 0) > MaxWideValues)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"A data set of more than {MaxColumns} columns may hold {MaxWideValues:N0} values. Take fewer columns or rows."
            );
        }

        Columns = [.. columns];
        Warnings = [.. warnings ?? []];
        Time = time;
        var names = new HashSet<string>(StringComparer.Ordinal);
        foreach (DataColumn column in Columns)
        {
            if (column?.Name is null || !names.Add(column.Name))
            {
                throw new JabInputException(
                    InputFault.UnsuitableData,
                    $"Every column needs a name of its own, but '{column?.Name}' is missing or used twice."
                );
            }

            Check(column.Name, column.Values.Span);
        }

        if (time is not null)
        {
            Check(time.Name, time.Values.Span);
        }
    }

    /// <summary>The series.</summary>
    public IReadOnlyList<DataColumn> Columns { get; }

    /// <summary>What the reader of a file noticed.</summary>
    public IReadOnlyList<Warning> Warnings { get; }

    /// <summary>Labels for the rows, where there are any.</summary>
    public TimeAxis? Time { get; }

    /// <summary>The independent runs that lie end to end in the columns; empty for one series.</summary>
    public IReadOnlyList<DataChain> Chains { get; private set; } = [];

    /// <summary>The series that lie one after another in the columns, for an <see cref="EachRequest"/>; usually none.</summary>
    public IReadOnlyList<DataSeries> Series { get; private set; } = [];

    /// <summary>Which rows of a file these are, in words for the report; null if they are all of them.</summary>
    public string? Selection { get; init; }

    /// <summary>The length of every column.</summary>
    public int Rows => Columns[0].Values.Length;

    internal ChainSet ChainSet => Chains.Count == 0 ? ChainSet.One(Rows) : new(Chains.Select(chain => chain.Rows));

    /// <summary>A data set of one series.</summary>
    /// <param name="values">Finite numbers, oldest first.</param>
    /// <param name="name">The column's name.</param>
    public static DataSet Of(ReadOnlyMemory<double> values, string name = "x") => new([new DataColumn(name, values)]);

    /// <summary>
    /// A data set of independent runs of one process, which may differ in length. They are named 1, 2 and so on.
    /// </summary>
    /// <param name="chains">Each run's finite numbers, oldest first. They are copied.</param>
    /// <param name="name">The column's name.</param>
    public static DataSet OfChains(IReadOnlyList<double[]> chains, string name = "x")
    {
        ArgumentNullException.ThrowIfNull(chains);
        double[] values = [.. chains.SelectMany(chain => chain)];
        return Of(values, name)
            .WithChains([.. chains.Select((chain, i) => new DataChain(FormattableString.Invariant($"{i + 1}"), chain.Length))]);
    }

    /// <summary>Series of any lengths, for an <see cref="EachRequest"/>. One that is empty or not finite gets an error.</summary>
    /// <exception cref="JabInputException">There are too many, two are named alike, or none can be used.</exception>
    public static DataSet OfSeries(IEnumerable<DataColumn> series)
    {
        ArgumentNullException.ThrowIfNull(series);
        List<double> values = [];
        List<DataSeries> parts = [];
        foreach (DataColumn one in series)
        {
            string? error = one.Values.IsEmpty ? $"'{one.Name}' has no rows." : WhyNotFinite(one.Name, one.Values.Span);
            parts.Add(new DataSeries(one.Name, error is null ? one.Values.Length : 0) { Error = error });
            values.AddRange(error is null ? one.Values.Span : []);
        }

        return values.Count == 0
            ? throw new JabInputException(InputFault.UnsuitableData, $"No series can be used. {parts.FirstOrDefault()?.Error}")
            : Of(values.ToArray()).WithSeries(parts);
    }

    /// <summary>The same rows, parted into series that an <see cref="EachRequest"/> analyses one by one.</summary>
    /// <exception cref="JabInputException">There are too many, two are named alike, or their rows do not add up.</exception>
    public DataSet WithSeries(IReadOnlyList<DataSeries> series)
    {
        ArgumentNullException.ThrowIfNull(series);
        if (series.Count > MaxSeries)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"There are {series.Count:N0} series; the limit is {MaxSeries:N0}."
            );
        }

        var names = new HashSet<string>(StringComparer.Ordinal);
        bool areSound = series.All(one =>
            one?.Name is not null && names.Add(one.Name) && one.Rows >= (one.Error is null ? 1 : 0)
        );
        if (!areSound || (series.Count > 0 && (Chains.Count > 0 || series.Sum(one => (long)one.Rows) != Rows)))
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"Every series needs a name of its own and at least one row, and together they must have the columns' "
                    + $"{Rows:N0} rows. Chains belong within a series."
            );
        }

        var parted = (DataSet)MemberwiseClone();
        parted.Series = [.. series];
        return parted;
    }

    /// <summary>The same rows, read as independent runs that lie end to end. One chain alone is a plain series.</summary>
    /// <exception cref="JabInputException">A chain is empty, there are too many, or they do not add up to the rows.</exception>
    public DataSet WithChains(IReadOnlyList<DataChain> chains)
    {
        ArgumentNullException.ThrowIfNull(chains);
        if (chains.Count > MaxChains)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"There are {chains.Count:N0} chains; the limit is {MaxChains:N0}."
            );
        }

        if (chains.Any(chain => chain?.Name is null || chain.Rows < 1))
        {
            throw new JabInputException(InputFault.UnsuitableData, "Every chain needs a name and at least one row.");
        }

        long rows = chains.Sum(chain => (long)chain.Rows);
        if (chains.Count > 0 && rows != Rows)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"The chains have {rows:N0} rows in all, but the columns have {Rows:N0}."
            );
        }

        var chained = (DataSet)MemberwiseClone();
        chained.Chains = chains.Count > 1 ? [.. chains] : [];
        return chained;
    }

    /// <summary>Other columns on the same rows, with the same times, chains and warnings.</summary>
    internal DataSet With(IReadOnlyList<DataColumn> columns) =>
        new(columns, Warnings, Time) { Selection = Selection, Chains = Chains };

    private static string? WhyNotFinite(string name, ReadOnlySpan<double> values)
    {
        for (int row = 0; row < values.Length; row++)
        {
            if (!double.IsFinite(values[row]))
            {
                return FormattableString.Invariant(
                    $"Column '{name}', row {row + 1}: {values[row]} is not a finite number. Fill the gap or remove the row."
                );
            }
        }

        return null;
    }

    private void Check(string name, ReadOnlySpan<double> values)
    {
        if (values.Length is 0 or > MaxRows)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"Column '{name}' has {values.Length:N0} rows; a data set needs 1 to {MaxRows:N0}."
            );
        }

        if (values.Length != Rows)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"Column '{name}' has {values.Length:N0} rows but '{Columns[0].Name}' has {Rows:N0}; "
                    + $"columns must be equally long."
            );
        }

        if (WhyNotFinite(name, values) is string fault)
        {
            throw new JabInputException(InputFault.UnsuitableData, $"{fault}");
        }
    }
}
