using System.Runtime.CompilerServices;
using System.Text.Json;
using JabCluster.Reports;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>What is shown of one run of a campaign, for someone who is debugging it.</summary>
internal static class OneRun
{
    public static void SaveData(string file, DataSet data)
    {
        IEnumerable<string> rows = Enumerable
            .Range(0, data.Rows)
            .Select(row => CsvText.Row([.. data.Columns.Select(column => (object)column.Values.Span[row])]));
        OutputFile.Write(file, string.Concat(rows.Prepend(CsvText.Row([.. data.Columns.Select(column => column.Name)]))));
    }

    /// <summary>In the form of a program's answer.</summary>
    public static void Print(ProcedureAnswer answer)
    {
        (string Name, double? Value)[] numbers =
        [
            ("estimate", answer.Estimate),
            ("standardError", answer.StandardError),
            ("lower", answer.Lower),
            ("upper", answer.Upper),
            ("pValue", answer.PValue),
            .. answer.Others?.Select(other => (other.Key, (double?)other.Value)) ?? [],
        ];
        Dictionary<string, double?> given = numbers
            .Where(number => number.Value is not null)
            .DistinctBy(number => number.Name)
            .ToDictionary(number => number.Name, number => Analysis.Finite(number.Value));
        Output.Verbatim(JsonSerializer.Serialize(given) + "\n");
    }

    /// <summary>Calls users' code, and shows where a plug-in threw.</summary>
    public static T Traced<T>(Func<T> call, CancellationToken cancellation)
    {
        try
        {
            return Interruption.Abandonable(() => new StrongBox<T>(call()), cancellation).Value!;
        }
        catch (JabInputException failure) when (failure.Data[nameof(failure.StackTrace)] is string trace)
        {
            Console.Error.WriteLine(trace);
            throw;
        }
    }
}
