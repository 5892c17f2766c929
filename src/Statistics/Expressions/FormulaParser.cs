using System.Globalization;
using System.Text.RegularExpressions;

namespace JabCluster.Statistics;

/// <summary>Reads a formula by recursive descent. From loosest to tightest: comparison, + −, * /, sign, ^.</summary>
internal sealed partial class FormulaParser
{
    public const int MaxLength = 1000;
    public const int MaxNesting = 32;
    public const int MaxLag = 100_000;

    private readonly string _text;
    private readonly bool _isRowWise;
    private readonly Func<string, int, int?> _lagOfStatistic;
    private bool _insideMean;
    private int _at;
    private int _nesting;

    private FormulaParser(string text, bool isRowWise, Func<string, int, int?> lagOfStatistic)
    {
        _text = text;
        _isRowWise = isRowWise;
        _insideMean = isRowWise;
        _lagOfStatistic = lagOfStatistic;
    }

    /// <param name="text">The formula.</param>
    /// <param name="isRowWise">Whether it is a function of rows, as inside <c>mean(...)</c>, and not of means.</param>
    /// <param name="lagOfStatistic">
    /// From a statistic's spelling and its number of columns to its lag; null if there is none such.
    /// </param>
    public static Syntax Parse(string text, bool isRowWise, Func<string, int, int?> lagOfStatistic)
    {
        if (text.Length > MaxLength)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                Mention.Statistic,
                $"The formula has {text.Length:N0} characters; the limit is {MaxLength:N0}."
            );
        }

        var parser = new FormulaParser(text, isRowWise, lagOfStatistic);
        Syntax formula = parser.Comparison();
        return parser.SkipSpace() == text.Length
            ? formula
            : throw parser.Problem("expected an operator such as + or *, or the end");
    }

    /// <summary>An error that names the character and marks it in an excerpt, on one line.</summary>
    public static JabInputException Problem(string text, int position, string cause)
    {
        const int Context = 30;
        int from = Math.Max(0, position - Context),
            to = Math.Min(text.Length, position + Context);
        string excerpt = string.Concat($"{text[from..position]}▸{text[position..to]}".Select(c => char.IsControl(c) ? ' ' : c));
        return new JabInputException(
            InputFault.BadFormula,
            Mention.Statistic,
            $"Formula, character {position + 1} ({excerpt}): {cause}."
        );
    }

    [GeneratedRegex(@"\G((?:trimmed-mean|gini-difference)(?::[0-9.e+-]+)?|[a-z]+:[0-9.e+-]+)\s*\(", RegexOptions.IgnoreCase)]
    private static partial Regex StatisticWithPunctuation();

    private JabInputException Problem(string cause, int? position = null) => Problem(_text, position ?? _at, cause);

    private Syntax Comparison()
    {
        Syntax left = Sum();
        int position = SkipSpace();
        if (Array.Find(["<=", ">=", "==", "!=", "<", ">"], Take) is not string comparison)
        {
            return left;
        }

        Syntax right = _insideMean
            ? Sum()
            : throw Problem("a comparison is not smooth, so it must be inside mean(...)", position);
        return comparison switch
        {
            "<" => new Syntax.Binary(Operation.Less, left, right),
            ">" => new Syntax.Binary(Operation.Less, right, left),
            "<=" => new Syntax.Binary(Operation.AtMost, left, right),
            ">=" => new Syntax.Binary(Operation.AtMost, right, left),
            "==" => new Syntax.Binary(Operation.Equal, left, right),
            _ => new Syntax.Binary(Operation.Subtract, new Syntax.Number(1), new Syntax.Binary(Operation.Equal, left, right)),
        };
    }

    private Syntax Sum() => Chain(Product, "+", Operation.Add, "-", Operation.Subtract);

    private Syntax Product() => Chain(Signed, "*", Operation.Multiply, "/", Operation.Divide);

    private Syntax Chain(Func<Syntax> operand, string symbol, Operation operation, string inverseSymbol, Operation inverse)
    {
        Syntax left = operand();
        while (
            (
                Take(symbol) ? operation
                : Take(inverseSymbol) ? inverse
                : (Operation?)null
            )
                is Operation next
        )
        {
            left = new Syntax.Binary(next, left, operand());
        }

        return left;
    }

    private Syntax Signed()
    {
        if (++_nesting > MaxNesting)
        {
            throw Problem($"it nests more than {MaxNesting} deep");
        }

        Syntax value =
            Take("-") ? new Syntax.Binary(Operation.Multiply, new Syntax.Number(-1), Signed())
            : Take("+") ? Signed()
            : Power();
        _nesting--;
        return value;
    }

    private Syntax Power()
    {
        Syntax value = Atom();
        return Take("^") || Take("**") ? new Syntax.Binary(Operation.Power, value, Signed()) : value;
    }

    private Syntax Atom()
    {
        int start = SkipSpace();
        if (Take("("))
        {
            return Closed(Comparison());
        }

        if (Take("`"))
        {
            string quoted = TakeWhile(c => c != '`');
            return Take("`") ? Column(quoted, start) : throw Problem("this name has no closing `", start);
        }

        if (_at < _text.Length && (char.IsAsciiDigit(_text[_at]) || _text[_at] == '.'))
        {
            return Number();
        }

        if (!_insideMean && StatisticWithPunctuation().Match(_text, _at) is { Success: true } spelt)
        {
            _at += spelt.Length;
            return Closed(Statistic(spelt.Groups[1].Value, start));
        }

        string name = TakeWhile(c => char.IsLetterOrDigit(c) || c is '_' or '.');
        return name.Length == 0 ? throw Problem("expected a number, a column, a function or (")
            : Take("(") ? Closed(Call(name, start))
            : Column(name, start);
    }

    private Syntax.Number Number()
    {
        int start = _at;
        TakeWhile(c => char.IsAsciiDigit(c) || c is '.' or 'e' or 'E' || (c is '+' or '-' && _text[_at - 1] is 'e' or 'E'));
        return
            double.TryParse(_text.AsSpan(start.._at), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? new Syntax.Number(value)
            : throw Problem("this is not a finite number", start);
    }

    private Syntax.Column Column(string name, int position) =>
        _insideMean ? new Syntax.Column(name, position) : throw Problem("a column must be inside mean(...)", position);

    private Syntax Call(string name, int position) =>
        name.ToLowerInvariant() switch
        {
            "exp" => new Syntax.Unary(Operation.Exp, Comparison()),
            "log" => new Syntax.Unary(Operation.Log, Comparison()),
            "sqrt" => new Syntax.Unary(Operation.Sqrt, Comparison()),
            "abs" => new Syntax.Unary(Operation.Abs, Comparison()),
            "lag" => _insideMean ? Lag() : throw Problem("lag must be inside mean(...)", position),
            "mean" when _isRowWise => throw Problem("a formula of single rows cannot use mean", position),
            "mean" when _insideMean => throw Problem(
                "one mean cannot be inside another; expand it, as in mean(x^2) - mean(x)^2",
                position
            ),
            "mean" => Mean(position),
            _ when _insideMean => throw Problem(
                $"there is no function {name} of single rows; those are lag, exp, log, sqrt and abs",
                position
            ),
            _ => Statistic(name, position),
        };

    /// <summary>
    /// A statistic's own argument is written as in its name, <c>quantile:0.9(x)</c>, or last, <c>quantile(x, 0.9)</c>.
    /// </summary>
    private Syntax.Statistic Statistic(string spelling, int position)
    {
        _insideMean = true;
        List<Syntax> arguments = [Comparison()];
        while (Take(","))
        {
            arguments.Add(Comparison());
        }

        _insideMean = false;
        if (arguments is [_, .., Syntax.Number last] && !spelling.Contains(':', StringComparison.Ordinal))
        {
            spelling = FormattableString.Invariant($"{spelling}:{last.Value}");
            arguments.RemoveAt(arguments.Count - 1);
        }

        int? lag;
        try
        {
            lag = _lagOfStatistic(spelling, arguments.Count);
        }
        catch (JabInputException misuse)
        {
            throw Problem(misuse.Message.TrimEnd('.'), position);
        }

        const string Known = "the functions are mean, lag, exp, log, sqrt, abs and the built-in statistics";
        return new Syntax.Statistic(
            spelling,
            arguments,
            lag ?? throw Problem($"there is no function {spelling.Split(':')[0]}; {Known}", position),
            position
        );
    }

    private Syntax.Mean Mean(int position)
    {
        _insideMean = true;
        Syntax argument = Comparison();
        _insideMean = false;
        return new Syntax.Mean(argument, position);
    }

    private Syntax.Lag Lag()
    {
        Syntax argument = Comparison();
        int position = Take(",") ? SkipSpace() : throw Problem("expected a comma and the number of rows, as in lag(x, 1)");
        return
            int.TryParse(
                TakeWhile(c => char.IsAsciiDigit(c) || c == '.'),
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out int rows
            )
            && rows <= MaxLag
            ? new Syntax.Lag(argument, rows)
            : throw Problem($"a lag must be a whole number from 0 to {MaxLag:N0}", position);
    }

    private Syntax Closed(Syntax inside) => Take(")") ? inside : throw Problem("expected )");

    private bool Take(string symbol)
    {
        bool found = _text.AsSpan(SkipSpace()).StartsWith(symbol, StringComparison.Ordinal);
        _at += found ? symbol.Length : 0;
        return found;
    }

    private string TakeWhile(Func<char, bool> belongs)
    {
        int start = _at;
        while (_at < _text.Length && belongs(_text[_at]))
        {
            _at++;
        }

        return _text[start.._at];
    }

    private int SkipSpace()
    {
        TakeWhile(char.IsWhiteSpace);
        return _at;
    }
}
