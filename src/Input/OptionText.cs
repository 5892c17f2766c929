using System.Globalization;
using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Options as people type them, on the command line or in the page's form.</summary>
public static class OptionText
{
    private enum Answer
    {
        Yes,
        No,
    }

    /// <exception cref="JabInputException">The text names none of the choices.</exception>
    public static T Choice<T>(string option, string text)
        where T : struct, Enum =>
        OptionNames.TryParse(text, out T value)
            ? value
            : throw new JabInputException(
                InputFault.OutOfRange,
                $"{new Mention(option.TrimStart('-'))} must be one of {string.Join(", ", OptionNames.All<T>())}, "
                    + $"not '{text}'.{Spelling.Suggestion(text, OptionNames.All<T>())}"
            );

    /// <summary>The options for reading a file, apart from the columns and the statistic.</summary>
    /// <param name="given">An option's text by its name without dashes; null when it was not given.</param>
    /// <exception cref="JabInputException">A value is not allowed.</exception>
    public static ReadOptions Reading(Func<string, string?> given) =>
        Reading(given, name => given(name) is string only ? [only] : []);

    /// <summary>The same, for callers that can give an option several times.</summary>
    /// <param name="given">An option's text by its name without dashes; null when it was not given.</param>
    /// <param name="repeated">All the texts of an option that may be repeated.</param>
    /// <exception cref="JabInputException">A value is not allowed.</exception>
    public static ReadOptions Reading(Func<string, string?> given, Func<string, IEnumerable<string>> repeated) =>
        new()
        {
            Table = given("table") is string table ? TableNumber(table) : null,
            Where = [.. repeated("where").Select(Condition)],
            Chain = given("chain"),
            By = given("by"),
            Rows = given("rows") is string rows ? Range(rows) : null,
            MissingCodes = [.. repeated("missing-code")],
            Transform = given("transform") is string transform ? Choice<Transform>("transform", transform) : default,
            Missing = given("missing") is string missing ? Choice<MissingValues>("missing", missing) : default,
            Time = given("time"),
            Sort = given("sort") is string sort && Choice<Answer>("sort", sort) == Answer.Yes,
            Sheet = given("sheet"),
            Delimiter = given("delimiter") switch
            {
                null => null,
                "," => Delimiter.Comma,
                ";" => Delimiter.Semicolon,
                "\t" or "\\t" => Delimiter.Tab,
                "|" => Delimiter.Pipe,
                " " => Delimiter.Space,
                string name => Choice<Delimiter>("delimiter", name),
            },
            DecimalMark = given("decimal") switch
            {
                null => null,
                "." => DecimalMark.Point,
                "," => DecimalMark.Comma,
                string name => Choice<DecimalMark>("decimal", name),
            },
            Header = given("header") is string header ? Choice<Answer>("header", header) == Answer.Yes : null,
            Skip =
                given("skip") is not string skip ? null
                : int.TryParse(skip, NumberStyles.None, CultureInfo.InvariantCulture, out int lines) ? lines
                : throw new JabInputException(
                    InputFault.OutOfRange,
                    $"{Mention.Skip} must be a whole number of lines, 0 or more, not '{skip}'."
                ),
            Encoding = given("encoding"),
        };

    private static int TableNumber(string text) =>
        Ordinal(text)
        ?? throw new JabInputException(InputFault.OutOfRange, $"{Mention.Table} must be a whole number from 1, not '{text}'.");

    private static CellCondition Condition(string text) =>
        text.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] column, string value]
            ? new CellCondition(column, value)
            : throw new JabInputException(
                InputFault.OutOfRange,
                $"{Mention.Where} must be COLUMN=VALUE, such as ticker=AAA, not '{text}'."
            );

    private static RowRange Range(string text)
    {
        if (text.Split(':', StringSplitOptions.TrimEntries) is [string from, string to])
        {
            int? first = from.Length == 0 ? 1 : Ordinal(from);
            int? last = Ordinal(to);
            if (first is not null && (to.Length == 0 || last >= first))
            {
                return new RowRange(first.Value, last);
            }
        }

        throw new JabInputException(
            InputFault.OutOfRange,
            $"{Mention.Rows} must be FIRST:LAST, counted from 1 and in that order, such as 101:500, 101: or :500, not '{text}'."
        );
    }

    // Messages print row numbers as 1,001, and people copy them.
    private static int? Ordinal(string text)
    {
        bool isNumber = NumberText.TryParse(text.Replace('_', ','), DecimalMark.Point, out double number, out char unit);
        bool isWhole = isNumber && unit == default && double.IsInteger(number) && !text.Contains('.');
        return isWhole && number is >= 1 and <= int.MaxValue ? (int)number : null;
    }
}
