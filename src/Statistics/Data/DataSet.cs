namespace JabCluster.Statistics;

/// <summary>Equally long columns of finite numbers in time order.</summary>
public sealed class DataSet
{
    /// <summary>The most rows that a data set may hold.</summary>
    public const int MaxRows = 50_000_000;

    /// <summary>The most columns that a data set may hold.</summary>
    public const int MaxColumns = 64;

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

    /// <summary>The length of every column.</summary>
    public int Rows => Columns[0].Values.Length;

    /// <summary>A data set of one series.</summary>
    /// <param name="values">Finite numbers, oldest first.</param>
    /// <param name="name">The column's name.</param>
    public static DataSet Of(ReadOnlyMemory<double> values, string name = "x") => new([new DataColumn(name, values)]);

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
