using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Puts the series of several files end to end, as chains.</summary>
internal sealed class ChainedFiles(ReadOptions options)
{
    // Shorter runs may be equal by chance.
    private const int LeastRowsOfCopy = 8;

    private readonly List<(string Name, FileReading Reading)> _files = [];
    private long _rows;

    /// <exception cref="JabInputException">The file does not go with those before it.</exception>
    public void Add(string name, FileReading reading)
    {
        if (
            _files is [var first, ..]
            && !first.Reading.Columns.SequenceEqual(
                reading.Columns,
                EqualityComparer<string>.Create((a, b) => ColumnChoice.SameName(a!, b!))
            )
        )
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"Several files are read as runs of one process, "
                    + $"but {first.Name} gives {CellText.List([.. first.Reading.Columns])} "
                    + $"and {name} gives {CellText.List([.. reading.Columns])}. Name with {Mention.Column} what they share, "
                    + $"or analyse each by itself."
            );
        }

        if (_files.Find(file => IsCopy(file.Reading.Data, reading.Data)).Name is string original)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"{name} holds the same values as {original}, so they are not independent runs. Leave one of them out."
            );
        }

        _files.Add((name, reading));
        _rows += reading.Data.Rows;
        if (_rows > options.MaxRows)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"The files have more than the limit of {options.MaxRows:N0} rows together. Keep fewer with {Mention.Rows}."
            );
        }
    }

    public FileData Join()
    {
        FileReading first = _files[0].Reading;
        IEnumerable<DataColumn> columns = first.Data.Columns.Select(
            (column, index) => new DataColumn(column.Name, Concatenate(data => data.Columns[index].Values))
        );
        TimeAxis? time = first.Data.Time;
        bool allHaveTime =
            time is not null
            && _files.TrueForAll(file =>
                file.Reading.Data.Time is TimeAxis own && own.IsDate == time.IsDate && ColumnChoice.SameName(own.Name, time.Name)
            );
        RowCounts counts = _files.Select(file => file.Reading.Counts).Aggregate((sum, next) => sum.Plus(next));
        var joined = new DataSet(
            [.. columns],
            Warnings(),
            allHaveTime ? time! with { Values = Concatenate(data => data.Time!.Values) } : null
        )
        {
            Selection = counts.Describe(options.Rows, hasChains: true),
        };
        return first.As(joined.WithChains(Chains()));
    }

    private static bool IsCopy(DataSet earlier, DataSet later) =>
        earlier.Rows >= LeastRowsOfCopy
        && earlier.Columns.Zip(later.Columns).All(pair => pair.First.Values.Span.SequenceEqual(pair.Second.Values.Span))
        && earlier.Columns.Any(column => column.Values.Span.ContainsAnyExcept(column.Values.Span[0]));

    private double[] Concatenate(Func<DataSet, ReadOnlyMemory<double>> part)
    {
        double[] all = GC.AllocateUninitializedArray<double>((int)_rows);
        int filled = 0;
        foreach ((_, FileReading reading) in _files)
        {
            part(reading.Data).CopyTo(all.AsMemory(filled));
            filled += reading.Data.Rows;
        }

        return all;
    }

    // Reports are passed on, so a chain is named without the folders that all the files share.
    private List<DataChain> Chains()
    {
        string first = _files[0].Name;
        int common = _files.Min(file => file.Name.AsSpan().CommonPrefixLength(first));
        int folder = first.AsSpan(0, common).LastIndexOfAny('/', '\\') + 1;
        return
        [
            .. _files.SelectMany(file =>
                file.Reading.Data.Chains.Count == 0
                    ? [new DataChain(file.Name[folder..], file.Reading.Data.Rows)]
                    : file.Reading.Data.Chains.Select(chain => chain with { Name = $"{file.Name[folder..]}: {chain.Name}" })
            ),
        ];
    }

    // The files of one program have the same faults, so each kind is told for the first file that has it.
    private List<Warning> Warnings()
    {
        var warnings = new List<Warning>();
        foreach (string code in _files.SelectMany(file => file.Reading.Data.Warnings, (_, warning) => warning.Code).Distinct())
        {
            List<(string Name, FileReading Reading)> alike = _files.FindAll(file =>
                file.Reading.Data.Warnings.Any(warning => warning.Code == code)
            );
            string others = alike.Count == 1 ? "" : $" (and likewise {alike.Count - 1} more)";
            warnings.AddRange(
                alike[0]
                    .Reading.Data.Warnings.Where(warning => warning.Code == code)
                    .Select(warning => warning with { Message = $"{Path.GetFileName(alike[0].Name)}{others}: {warning.Message}" })
            );
        }

        return warnings;
    }
}
