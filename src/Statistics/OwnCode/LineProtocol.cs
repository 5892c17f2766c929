using System.Buffers;
using System.Text;
using System.Text.Json;

namespace JabCluster.Statistics;

/// <summary>The lines of JSON that a program reads and answers with. A wrong answer is a <see cref="FormatException"/>.</summary>
internal static class LineProtocol
{
    private const int LongestExcerpt = 80;

    public static ReadOnlyMemory<byte> ForGenerator(int n, int seed, JsonElement parameters) =>
        Line(seed, parameters, json => json.WriteNumber("n", n));

    public static ReadOnlyMemory<byte> ForProcedure(DataSet data, int seed, JsonElement parameters) =>
        Line(seed, parameters, json =>
        {
            json.WriteStartObject("columns");
            foreach (DataColumn column in data.Columns)
            {
                json.WriteStartArray(column.Name);
                foreach (double value in column.Values.Span)
                {
                    json.WriteNumberValue(value);
                }

                json.WriteEndArray();
            }

            json.WriteEndObject();
        });

    public static JsonDocument Parse(ReadOnlyMemory<byte> line)
    {
        try
        {
            if (line.Span.TrimStart(" \t"u8) is [(byte)'{', ..])
            {
                return JsonDocument.Parse(line, new JsonDocumentOptions { AllowDuplicateProperties = false });
            }
        }
        catch (JsonException)
        {
            // It is described below.
        }

        string excerpt = Encoding.UTF8.GetString(line.Span[..Math.Min(line.Length, LongestExcerpt)]).Trim();
        throw new FormatException(
            $"answered '{excerpt}', which is not a JSON object on one line. Print messages to standard error, and null for NaN."
        );
    }

    public static DataColumn[] ColumnsOf(JsonElement answer)
    {
        if (!answer.TryGetProperty("columns", out JsonElement columns) || columns.ValueKind != JsonValueKind.Object)
        {
            throw new FormatException("""gave no columns. Answer {"columns": {"x": [1.5, 2.5]}}.""");
        }

        return
        [
            .. columns
                .EnumerateObject()
                .Select(column =>
                    column.Value.ValueKind == JsonValueKind.Array
                        ? new DataColumn(
                            column.Name,
                            column.Value.EnumerateArray().Select(cell => Number(column.Name, cell)).ToArray()
                        )
                        : throw new FormatException($"gave a column '{column.Name}' that is not an array of numbers.")
                ),
        ];
    }

    public static ProcedureAnswer AnswerOf(JsonElement answer)
    {
        Dictionary<string, double> numbers = answer
            .EnumerateObject()
            .Where(member => member.Name != "error")
            .ToDictionary(member => member.Name, member => Number(member.Name, Unboxed(member.Value)));
        double? Take(string name) => numbers.Remove(name, out double value) ? value : null;
        return new ProcedureAnswer
        {
            Estimate = Take("estimate"),
            StandardError = Take("standardError"),
            Lower = Take("lower"),
            Upper = Take("upper"),
            PValue = Take("pValue"),
            Others = numbers,
        };
    }

    /// <summary>What the program said was wrong; null if nothing was.</summary>
    public static string? ErrorOf(JsonElement answer) =>
        answer.TryGetProperty("error", out JsonElement error) && error.ValueKind != JsonValueKind.Null
            ? Unboxed(error).ToString()
            : null;

    // R writes a single value as an array of one.
    private static JsonElement Unboxed(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == 1 ? value[0] : value;

    private static double Number(string name, JsonElement value) =>
        (value.ValueKind, value.ValueKind == JsonValueKind.String ? value.GetString() : null) switch
        {
            (JsonValueKind.Number, _) => value.GetDouble(),
            (JsonValueKind.True, _) => 1,
            (JsonValueKind.False, _) => 0,
            (JsonValueKind.Null, _) or (_, "NA" or "NaN") => double.NaN,
            (_, "Inf") => double.PositiveInfinity,
            (_, "-Inf") => double.NegativeInfinity,
            _ => throw new FormatException($"gave something other than a number for '{name}'."),
        };

    private static ReadOnlyMemory<byte> Line(int seed, JsonElement parameters, Action<Utf8JsonWriter> writeFirst)
    {
        var line = new ArrayBufferWriter<byte>(4096);
        using (var json = new Utf8JsonWriter(line))
        {
            json.WriteStartObject();
            writeFirst(json);
            json.WriteNumber("seed", seed);
            json.WritePropertyName("parameters");
            parameters.WriteTo(json);
            json.WriteEndObject();
        }

        line.Write("\n"u8);
        return line.WrittenMemory;
    }
}
