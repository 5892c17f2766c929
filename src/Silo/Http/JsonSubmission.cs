using System.Globalization;
using System.Text;
using System.Text.Json;
using JabCluster.Contracts;
using JabCluster.Grains;
using JabCluster.Statistics;

namespace JabCluster.Silo;

/// <summary>
/// Reads <c>{"request": {…}, "data": {"name": […]}, "time": {…}, "chains": […]}</c> in one pass, so that a bad cell is named
/// and too many rows stop it early.
/// </summary>
internal static class JsonSubmission
{
    private const string Shape = """Send {"request": {"statistic": "mean"}, "data": {"x": [1.5, 2.5]}}.""";

    /// <exception cref="BadParameterException">It is not JSON.</exception>
    /// <exception cref="JabInputException">It is JSON, but not a submission.</exception>
    public static JobInput Read(ReadOnlySpan<byte> body, Action<int> checkRows)
    {
        var json = new Utf8JsonReader(body.StartsWith(Encoding.UTF8.Preamble) ? body[Encoding.UTF8.Preamble.Length..] : body);
        try
        {
            return ReadBody(ref json, checkRows);
        }
        catch (Exception problem) when (problem is JsonException or InvalidOperationException)
        {
            string where = problem is JsonException { LineNumber: long line, BytePositionInLine: long position }
                ? $" at line {line + 1}, byte {position + 1}"
                : " in UTF-8";
            throw new BadParameterException(
                $"The body is not valid JSON{where}. JSON has no NaN or Infinity. {Shape}",
                InputFault.Malformed
            );
        }
    }

    private static JobInput ReadBody(ref Utf8JsonReader json, Action<int> checkRows)
    {
        JobRequest request = new RunRequest();
        List<DataColumn>? columns = null;
        TimeAxis? time = null;
        List<DataChain>? chains = null;
        HashSet<string> seen = [];
        json.Read();
        RequireObject(json, "The body");
        while (NextMember(ref json) is string name)
        {
            switch (seen.Add(name) ? name : throw new JabInputException(InputFault.Malformed, $"The body has '{name}' twice."))
            {
                case "request" or "data" or "time" or "chains" when json.TokenType == JsonTokenType.Null:
                    break;
                case "request":
                    request = ReadRequest(ref json);
                    break;
                case "data":
                    columns = ReadColumns(ref json, checkRows);
                    break;
                case "time":
                    time = ReadTime(ref json, checkRows);
                    break;
                case "chains":
                    chains = ReadChains(ref json);
                    break;
                default:
                    throw new JabInputException(
                        InputFault.UnknownName,
                        $"The body has an unknown member '{JsonMistakes.Shorten(name)}'; options go inside \"request\". {Shape}"
                    );
            }
        }

        // The reader throws if anything follows.
        json.Read();
        if (columns is null && chains is not null)
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                "\"chains\" divides the rows of \"data\", which is missing."
            );
        }

        if (
            request is EachRequest each
            && columns is [DataColumn first, ..]
            && columns.Exists(other => other.Values.Length != first.Values.Length)
        )
        {
            return time is null && chains is null
                ? new JobInput(each with { Columns = null }, DataSet.OfSeries(new ColumnFinder(columns).Chosen(each.Columns)))
                : throw new JabInputException(
                    InputFault.ConflictingOptions,
                    "Series of unlike lengths cannot share \"time\" or \"chains\". Leave those out, or send a file."
                );
        }

        return new JobInput(
            request,
            columns is null ? null : new DataSet(columns, warnings: null, time).WithChains(chains ?? [])
        );
    }

    private static JobRequest ReadRequest(ref Utf8JsonReader json)
    {
        RequireObject(json, "\"request\"");
        Utf8JsonReader end = json;
        end.Skip();
        if (end.BytesConsumed - json.TokenStartIndex > JobIntake.MaxRequestBytes)
        {
            throw JobIntake.RequestTooLarge();
        }

        var request = JsonElement.ParseValue(ref json);
        string text = request.GetRawText();
        return JabJson.ReadRequest(
            request.TryGetProperty("kind", out _)
                ? text
                : $"{text[..^1]}{(request.GetPropertyCount() > 0 ? "," : "")}\"kind\":\"run\"}}"
        );
    }

    private static List<DataColumn> ReadColumns(ref Utf8JsonReader json, Action<int> checkRows)
    {
        if (json.TokenType == JsonTokenType.StartArray)
        {
            return [new DataColumn("x", ReadNumbers(ref json, "x", checkRows))];
        }

        RequireObject(json, "\"data\"");
        List<DataColumn> columns = [];
        while (NextMember(ref json) is string name)
        {
            columns.Add(
                columns.Count < DataSet.MaxSeries
                    ? new DataColumn(name, ReadNumbers(ref json, name, checkRows))
                    : throw new JabInputException(
                        InputFault.OverLimit,
                        $"A data set may have at most {DataSet.MaxSeries:N0} columns."
                    )
            );
        }

        return columns;
    }

    private static TimeAxis ReadTime(ref Utf8JsonReader json, Action<int> checkRows)
    {
        RequireObject(json, "\"time\"");
        var time = new TimeAxis("time", Array.Empty<double>(), IsDate: false);
        while (NextMember(ref json) is string name)
        {
            time = (name, json.TokenType) switch
            {
                ("name", JsonTokenType.String) => time with { Name = json.GetString()! },
                ("values", _) => time with { Values = ReadNumbers(ref json, time.Name, checkRows) },
                ("isDate", JsonTokenType.True or JsonTokenType.False) => time with { IsDate = json.GetBoolean() },
                _ => throw new JabInputException(
                    InputFault.Malformed,
                    """The time axis takes the form {"name": "year", "values": [1900, 1901], "isDate": false}."""
                ),
            };
        }

        return time;
    }

    private static List<DataChain> ReadChains(ref Utf8JsonReader json)
    {
        if (json.TokenType != JsonTokenType.StartArray)
        {
            throw BadChains();
        }

        List<DataChain> chains = [];
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            chains.Add(
                chains.Count < DataSet.MaxChains
                    ? ReadChain(ref json, number: chains.Count + 1)
                    : throw new JabInputException(
                        InputFault.OverLimit,
                        $"A data set may have at most {DataSet.MaxChains:N0} chains."
                    )
            );
        }

        return chains;
    }

    private static DataChain ReadChain(ref Utf8JsonReader json, int number)
    {
        var chain = new DataChain(number.ToString(CultureInfo.InvariantCulture), Rows: 0);
        if (json.TokenType != JsonTokenType.StartObject)
        {
            return chain with { Rows = ReadChainRows(json) };
        }

        while (NextMember(ref json) is string name)
        {
            chain = (name, json.TokenType) switch
            {
                ("name", JsonTokenType.String) => chain with { Name = json.GetString()! },
                ("rows", _) => chain with { Rows = ReadChainRows(json) },
                _ => throw BadChains(),
            };
        }

        return chain;
    }

    private static int ReadChainRows(in Utf8JsonReader json) =>
        json.TokenType == JsonTokenType.Number && json.TryGetInt32(out int rows) ? rows : throw BadChains();

    private static JabInputException BadChains() =>
        new(
            InputFault.Malformed,
            "\"chains\" lists the lengths of the runs that lie end to end in \"data\": "
                + """[500, 400], or with names [{"name": "a", "rows": 500}, {"name": "b", "rows": 400}]."""
        );

    private static double[] ReadNumbers(ref Utf8JsonReader json, string column, Action<int> checkRows)
    {
        if (json.TokenType != JsonTokenType.StartArray)
        {
            throw new JabInputException(InputFault.Malformed, $"Column '{column}' must be an array of numbers. {Shape}");
        }

        List<double> values = [];
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            checkRows(values.Count + 1);
            if (json.TokenType != JsonTokenType.Number)
            {
                string fault = json.TokenType switch
                {
                    JsonTokenType.Null => "null. Fill the gap or remove the row.",
                    JsonTokenType.StartArray => "an array. Put several chains end to end, and give their lengths as \"chains\".",
                    _ => "not a number. Send numbers without quotes, and dates as days since 1970-01-01.",
                };
                throw new JabInputException(InputFault.Malformed, $"Column '{column}', row {values.Count + 1} is {fault}");
            }

            values.Add(json.GetDouble());
        }

        return [.. values];
    }

    /// <summary>Moves to the next member's value; null at the object's end.</summary>
    private static string? NextMember(ref Utf8JsonReader json)
    {
        if (!json.Read() || json.TokenType != JsonTokenType.PropertyName)
        {
            return null;
        }

        string name = json.GetString()!;
        json.Read();
        return name;
    }

    private static void RequireObject(in Utf8JsonReader json, string what)
    {
        if (json.TokenType != JsonTokenType.StartObject)
        {
            throw new JabInputException(InputFault.Malformed, $"{what} must be a JSON object. {Shape}");
        }
    }
}
