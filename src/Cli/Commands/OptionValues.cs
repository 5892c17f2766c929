using System.CommandLine;
using System.Globalization;
using JabCluster.Input;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>
/// Declares options as text and converts them here, so that every mistake gets a message that names the option and the fix.
/// </summary>
internal static class OptionValues
{
    public static Option<string> AddValue(this Command command, string name, string placeholder, string description) =>
        command.Added(new Option<string>(name) { HelpName = placeholder, Description = description });

    public static Option<string[]> AddRepeated(this Command command, string name, string placeholder, string description) =>
        command.Added(new Option<string[]>(name) { HelpName = placeholder, Description = description });

    public static Option<bool> AddFlag(this Command command, string name, string description) =>
        command.Added(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    public static T? Choice<T>(this ParseResult parsed, Option<string> option)
        where T : struct, Enum => parsed.GetValue(option) is string text ? OptionText.Choice<T>(option.Name, text) : null;

    /// <summary>The values of a repeated option, each of which may be a list with commas; null when there are none.</summary>
    public static string[]? Items(this ParseResult parsed, Option<string[]> option) =>
        parsed.GetValue(option) is { Length: > 0 } values
            ? string.Join(',', values).Split(',', StringSplitOptions.TrimEntries)
            : null;

    public static double? Number(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is string text ? Number(option, text) : null;

    public static double[]? Numbers(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is string text ? Array.ConvertAll(text.Split(','), item => Number(option, item)) : null;

    /// <summary>A whole number, written as 1000000, 1_000_000, 1,000,000 or 1e6.</summary>
    public static long? Count(this ParseResult parsed, Option<string> option)
    {
        if (parsed.GetValue(option) is not string text)
        {
            return null;
        }

        string[] groups = text.Split(',');
        string digits = (groups.Skip(1).All(group => group.Length == 3) ? string.Concat(groups) : text).Replace(
            "_",
            "",
            StringComparison.Ordinal
        );
        return long.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out long count)
            ? count
            : throw new JabInputException(
                $"{option.Name} must be a whole number below 9.2e18, such as 5000, 1_000_000 or 1e6, not '{text}'."
            );
    }

    public static int? SmallCount(this ParseResult parsed, Option<string> option) =>
        parsed.Count(option) switch
        {
            null => null,
            >= int.MinValue and <= int.MaxValue and long count => (int)count,
            _ => throw new JabInputException($"{option.Name} is far out of range: {parsed.GetValue(option)}."),
        };

    private static double Number(Option option, string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw new JabInputException($"{option.Name} needs a number with a decimal point, such as 0.95, not '{text}'.");

    private static T Added<T>(this Command command, T option)
        where T : Option
    {
        command.Options.Add(option);
        return option;
    }

    public static bool? OnOrOff(this ParseResult parsed, Option<string> option) =>
        parsed.Choice<Switch>(option) is Switch chosen ? chosen == Switch.On : null;

    private enum Switch
    {
        On,
        Off,
    }
}
