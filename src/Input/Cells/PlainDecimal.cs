namespace JabCluster.Input;

/// <summary>The quick way to read a number of digits and a decimal mark alone. It rounds correctly, or declines.</summary>
internal static class PlainDecimal
{
    private const long MostBeforeLastDigit = 100_000_000_000_000_000;

    // Those that are exact as doubles.
    private static ReadOnlySpan<double> PowersOfTen =>
        [
            1,
            1e1,
            1e2,
            1e3,
            1e4,
            1e5,
            1e6,
            1e7,
            1e8,
            1e9,
            1e10,
            1e11,
            1e12,
            1e13,
            1e14,
            1e15,
            1e16,
            1e17,
            1e18,
            1e19,
            1e20,
            1e21,
            1e22,
        ];

    public static bool TryParse(ReadOnlySpan<char> cell, char mark, out double value)
    {
        value = 0;
        bool negative = cell is ['-', ..];
        ReadOnlySpan<char> text = negative ? cell[1..] : cell;
        if (text.IsEmpty || text.Length > PowersOfTen.Length || text is [.., 'e' or 'E', _, _, _])
        {
            return false;
        }

        long digits = 0;
        int decimals = 0;
        for (int at = 0; at < text.Length; at++)
        {
            if (char.IsAsciiDigit(text[at]) && digits < MostBeforeLastDigit)
            {
                digits = (10 * digits) + (text[at] - '0');
            }
            else if (text[at] == mark && decimals == 0 && at < text.Length - 1)
            {
                decimals = text.Length - 1 - at;
            }
            else
            {
                return false;
            }
        }

        bool isSure = TryDivide(digits, PowersOfTen[decimals], out double size);
        value = negative ? -size : size;
        return isSure;
    }

    private static bool TryDivide(long digits, double power, out double quotient)
    {
        // Two exact doubles divide with one correct rounding (Clinger 1990).
        double rounded = digits;
        quotient = rounded / power;
        long lost = digits - (long)rounded;
        if (lost == 0)
        {
            return true;
        }

        // The remainder corrects it. The correction's own rounding matters only next to a tie.
        const double Margin = 1e-9;
        double correction = (Math.FusedMultiplyAdd(-quotient, power, rounded) + lost) / power;
        double low = quotient + (correction * (1 - Margin));
        quotient += correction * (1 + Margin);
        return quotient == low;
    }
}
