using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace JabCluster.Statistics;

/// <summary>
/// A message whose options are kept apart from its text, so that each caller can name them in its own <see cref="Terms"/>.
/// Write it as an interpolated string, with a <see cref="Mention"/> for each option.
/// </summary>
[InterpolatedStringHandler]
internal sealed partial class Wording
{
    // A message may quote a name of any length, and each brace in it costs a match.
    private const int LongestPart = 10_000;

    private readonly StringBuilder _template;

    public Wording(int literalLength, int formattedCount) => _template = new StringBuilder(literalLength + (16 * formattedCount));

    private Wording(string template) => _template = new StringBuilder(template);

    /// <summary>
    /// As it travels: an option is <c>{jab}</c> or <c>{jab=reuse|coupled}</c>, and the text's own braces are doubled.
    /// </summary>
    public string Template => _template.ToString();

    /// <summary>The first option that it names, in the command's spelling.</summary>
    public string? FirstOption =>
        Placeholder().Matches(Template).FirstOrDefault(match => match.Groups["option"].Success)?.Groups["option"].Value;

    public static implicit operator Wording(string text) => new(Escape(text));

    public static Wording FromTemplate(string template) => new(template);

    public void AppendLiteral(string text) => _template.Append(Escape(text));

    public void AppendFormatted<T>(T value, string? format = null) =>
        AppendLiteral((value as IFormattable)?.ToString(format, CultureInfo.CurrentCulture) ?? value?.ToString() ?? "");

    public void AppendFormatted(Wording part) => _template.Append(part._template);

    public void AppendFormatted(Mention option)
    {
        _template.Append('{').Append(option.Name);
        if (option.Values.Length > 0)
        {
            _template.Append('=').AppendJoin('|', option.Values);
        }

        _template.Append('}');
    }

    public string In(Terms terms) =>
        Placeholder()
            .Replace(Template, match =>
            {
                if (!match.Groups["option"].Success)
                {
                    return match.Value[..1];
                }

                string[] values = match.Groups["values"].Value.Split('|', StringSplitOptions.RemoveEmptyEntries);
                return terms.Spell(match.Groups["option"].Value, values);
            });

    public override string ToString() => In(Terms.CSharp);

    private static string Escape(string text) =>
        (text.Length <= LongestPart ? text : text[..LongestPart] + "…")
            .Replace("{", "{{", StringComparison.Ordinal)
            .Replace("}", "}}", StringComparison.Ordinal);

    [GeneratedRegex(@"\{\{|\}\}|\{(?<option>[a-z][a-z-]*)(=(?<values>[^}]*))?\}")]
    private static partial Regex Placeholder();
}
