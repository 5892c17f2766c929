using System.Globalization;

namespace JabCluster.Input;

/// <summary>Reads numbers as people and spreadsheets write them, whatever the machine's locale.</summary>
internal static class NumberText
{
    private const int MostCharacters = 400;
    private const string Currencies = "$€£¥₹₩₽";

    /// <summary>The cell's number under whichever decimal mark reads it, the point first; null if it has none.</summary>
    public static double? ValueOf(ReadOnlySpan<char> cell) =>
        TryParse(cell, DecimalMark.Point, out double value, out _) || TryParse(cell, DecimalMark.Comma, out value, out _)
            ? value
            : null;

    public static bool IsNumber(ReadOnlySpan<char> cell) => ValueOf(cell) is not null;

    /// <summary>The only decimal mark under which the cell is a number; null when both or neither read it.</summary>
    /// <param name="cell">The cell.</param>
    /// <param name="ambiguous">Both read it but differ, as for 1,234.</param>
    public static DecimalMark? MarkOf(ReadOnlySpan<char> cell, out bool ambiguous)
    {
        bool point = TryParse(cell, DecimalMark.Point, out double byPoint, out _);
        bool comma = TryParse(cell, DecimalMark.Comma, out double byComma, out _);
        ambiguous = point && comma && byPoint != byComma;
        return point == comma ? null
            : point ? DecimalMark.Point
            : DecimalMark.Comma;
    }

    /// <param name="cell">The cell, trimmed.</param>
    /// <param name="mark">The decimal mark; the other one may part thousands.</param>
    /// <param name="value">A finite number. 5% is 0.05.</param>
    /// <param name="unit">The cell's percent or currency sign, or zero.</param>
    public static bool TryParse(ReadOnlySpan<char> cell, DecimalMark mark, out double value, out char unit)
    {
        unit = default;
        if (PlainDecimal.TryParse(cell, mark == DecimalMark.Point ? '.' : ',', out value))
        {
            return true;
        }

        bool parsed =
            (
                (mark == DecimalMark.Point || !cell.Contains('.'))
                && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            ) || TryParseDressed(cell, mark, out value, out unit);
        return parsed && double.IsFinite(value);
    }

    private static bool TryParseDressed(ReadOnlySpan<char> cell, DecimalMark mark, out double value, out char unit)
    {
        (value, unit) = (0, default);
        cell = cell.IndexOf(" #") is int comment and > 0 ? cell[..comment] : cell;
        if (cell.Length is 0 or > MostCharacters)
        {
            return false;
        }

        Span<char> folded = stackalloc char[cell.Length];
        for (int at = 0; at < cell.Length; at++)
        {
            folded[at] = Fold(cell[at]);
        }

        scoped ReadOnlySpan<char> text = StripSignAndUnit(folded, out bool negative, out unit);
        int exponent = 0;
        if (text.IndexOfAny("eEdD") is int letter and >= 0)
        {
            if (
                !short.TryParse(
                    text[(letter + 1)..],
                    NumberStyles.AllowLeadingSign,
                    CultureInfo.InvariantCulture,
                    out short power
                )
            )
            {
                return false;
            }

            exponent = power;
            text = text[..letter];
        }

        int point = text.IndexOf(mark == DecimalMark.Point ? '.' : ',');
        ReadOnlySpan<char> whole = point < 0 ? text : text[..point];
        ReadOnlySpan<char> fraction = point < 0 ? default : text[(point + 1)..];
        if (whole.Length + fraction.Length == 0 || fraction.ContainsAnyExceptInRange('0', '9') || !IsWellGrouped(whole))
        {
            return false;
        }

        // Moving the exponent for a percentage keeps 7.1% the very same number as 0.071.
        Span<char> plain = stackalloc char[cell.Length + 16];
        int length = 0;
        foreach (char character in text)
        {
            plain[length] = character;
            length += char.IsAsciiDigit(character) ? 1 : 0;
        }

        plain[length++] = 'e';
        (exponent - fraction.Length - (unit == '%' ? 2 : 0)).TryFormat(
            plain[length..],
            out int written,
            provider: CultureInfo.InvariantCulture
        );
        value = double.Parse(plain[..(length + written)], NumberStyles.Float, CultureInfo.InvariantCulture) * (negative ? -1 : 1);
        return true;
    }

    /// <summary>The ASCII character for a typographic or full-width one.</summary>
    public static char Fold(char character) =>
        character switch
        {
            '\u2212' or '\u2013' or '\u2010' or '\u2011' => '-',
            '\u00A0' or '\u202F' or '\u2009' or '\u3000' => ' ',
            '\u2019' => '\'',
            >= '\uFF01' and <= '\uFF5E' => (char)(character - 0xFEE0),
            _ => character,
        };

    // Takes off at most one sign and one unit, in any order: -$5, $-5, ($5), 5-, 5 %, 5 €.
    private static ReadOnlySpan<char> StripSignAndUnit(ReadOnlySpan<char> text, out bool negative, out char unit)
    {
        (negative, unit) = (false, default);
        bool signed = false;
        text = text.TrimStart('\'');
        while ((text = text.Trim()) is [char first, .., char last])
        {
            bool brackets = first == '(' && last == ')';
            bool front,
                back;
            if (!signed && (brackets || first is '+' or '-' || last == '-'))
            {
                (signed, negative) = (true, first != '+');
                front = brackets || first is '+' or '-';
                back = brackets || !front;
            }
            else if (unit == default && (Currencies.Contains(first) || Currencies.Contains(last) || last == '%'))
            {
                front = Currencies.Contains(first);
                back = !front;
                unit = front ? first : last;
            }
            else
            {
                break;
            }

            text = text[(front ? 1 : 0)..(back ? ^1 : ^0)];
        }

        return text;
    }

    // Plain digits, 1,234,567 or the Indian 12,34,567, with one separator throughout. So 1,5 and 0,123 are not grouped numbers.
    private static bool IsWellGrouped(ReadOnlySpan<char> whole)
    {
        int lead = whole.IndexOfAnyExceptInRange('0', '9');
        if (lead < 0)
        {
            return true;
        }

        char separator = whole[lead];
        if (lead is 0 or > 3 || whole[0] == '0' || separator is not (',' or '.' or ' ' or '\''))
        {
            return false;
        }

        for (ReadOnlySpan<char> rest = whole[(lead + 1)..]; ; )
        {
            int digits = rest.IndexOfAnyExceptInRange('0', '9');
            if (digits < 0)
            {
                return rest.Length == 3;
            }

            if (rest[digits] != separator || !(digits == 3 || (digits == 2 && separator == ',' && lead < 3)))
            {
                return false;
            }

            rest = rest[(digits + 1)..];
        }
    }
}
