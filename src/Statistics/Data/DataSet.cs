namespace JabCluster.Statistics;

/// <summary>Equally long columns of finite numbers in time order.</summary>
public sealed class DataSet
{
    /// <summary>The most rows that a data set may hold.</summary>
    public const int MaxRows = 50_000_000;

    /// <summary>The most columns that a data set may hold.</summary>
    public const int MaxColumns = 64;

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
        if (columns.Count is 0 or > MaxColumns)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"A data set needs 1 to {MaxColumns} columns, not {columns.Count}."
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

        for (int row = 0; row < values.Length; row++)
        {
            if (!double.IsFinite(values[row]))
            {
                throw new JabInputException(
                    InputFault.UnsuitableData,
                    $"Column '{name}', row {row + 1}: {values[row]} is not a finite number. Fill the gap or remove the row."
                );
            }
        }
    }
}
