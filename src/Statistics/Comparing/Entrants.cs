using System.Runtime.InteropServices;

namespace JabCluster.Statistics;

/// <summary>Finds the columns that a comparison is about.</summary>
internal static class Entrants
{
    /// <summary>The candidates in their order, as losses if there are outcomes, and the benchmark's place among them.</summary>
    public static (DataSet Data, int Benchmark) Of(CompareRequest request, DataSet data)
    {
        var finder = new ColumnFinder(data.Columns);
        DataColumn? actual = request.Actual is null ? null : finder.Require(request.Actual, Mention.Actual);
        DataColumn? benchmark = request.Benchmark is null ? null : finder.Require(request.Benchmark, Mention.Benchmark);
        if (actual is not null && ReferenceEquals(actual, benchmark))
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"'{actual.Name}' holds the outcomes, so it cannot be the benchmark. Name a forecast with {Mention.Benchmark}."
            );
        }

        List<DataColumn> columns = [.. finder.Chosen(request.Columns).Where(column => !ReferenceEquals(column, actual))];
        if (benchmark is not null && !columns.Contains(benchmark))
        {
            columns.Insert(0, benchmark);
        }

        if (columns.Count < 2)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"A comparison needs at least two columns{(actual is null ? "" : " beside the outcomes")}, "
                    + $"but has {columns.Count}. Name each with {Mention.Column}."
            );
        }

        CompareOptions.RequireSize(request, data.Rows, columns.Count);
        int place = benchmark is null ? 0 : columns.IndexOf(benchmark);
        if (actual is not null)
        {
            columns = columns.ConvertAll(forecast => LossesOf(forecast, actual, CompareOptions.LossOf(request)!.Value));
        }

        return (data.With(columns), place);
    }

    /// <summary>For each column, the first that has the same values.</summary>
    public static int[] FirstTwins(IReadOnlyList<DataColumn> columns)
    {
        var firsts = new Dictionary<ReadOnlyMemory<double>, int>(new SameBytes());
        int[] twins = new int[columns.Count];
        for (int column = 0; column < twins.Length; column++)
        {
            ReadOnlyMemory<double> values = columns[column].Values;
            twins[column] = firsts.TryAdd(values, column) ? column : firsts[values];
        }

        return twins;
    }

    public static DataColumn LossesOf(DataColumn forecast, DataColumn actual, Loss loss)
    {
        double[] losses = forecast.Values.ToArray();
        ReadOnlySpan<double> outcomes = actual.Values.Span;
        for (int row = 0; row < losses.Length; row++)
        {
            double error = losses[row] - outcomes[row];
            losses[row] = loss == Loss.Squared ? error * error : Math.Abs(error);
            if (!double.IsFinite(losses[row]))
            {
                throw new JabInputException(
                    InputFault.OverLimit,
                    $"The loss of '{forecast.Name}' in row {row + 1} is too large for double precision. Change the data's units."
                );
            }
        }

        return new DataColumn(forecast.Name, losses);
    }

    private sealed class SameBytes : IEqualityComparer<ReadOnlyMemory<double>>
    {
        public bool Equals(ReadOnlyMemory<double> x, ReadOnlyMemory<double> y) =>
            MemoryMarshal.AsBytes(x.Span).SequenceEqual(MemoryMarshal.AsBytes(y.Span));

        public int GetHashCode(ReadOnlyMemory<double> obj)
        {
            var hash = new HashCode();
            hash.AddBytes(MemoryMarshal.AsBytes(obj.Span));
            return hash.ToHashCode();
        }
    }
}
