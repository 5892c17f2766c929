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
        new()
        {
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
}
