using System.Diagnostics;

namespace JabCluster.Statistics;

/// <summary>
/// Turns a statistic of returns by the row into one by the year. A sum of N uncorrelated returns has N times their mean and
/// variance, so each such statistic grows by a power of N, and so does a formula whose terms all grow alike.
/// </summary>
internal static class Annualizing
{
    private const double FewestRows = 1e-3;
    private const double MostRows = 1e12;
    private const string Scope = "mean, variance, covariance, sd, sharpe and sortino";

    public static string? UnitOf(AnalysisRequest request) => request.Annualize is null ? null : "per year";

    /// <summary>Binds as <paramref name="bind"/> does, in the units that the request asks for.</summary>
    public static Func<IReadOnlyList<DataColumn>, Functional> Applied(
        AnalysisRequest request,
        Func<IReadOnlyList<DataColumn>, Functional> bind
    )
    {
        double factor = FactorOf(request);
        return request.Annualize is null ? bind : columns => bind(columns).Times(factor);
    }

    /// <summary>What the request's statistic is multiplied by. The statistic must be valid.</summary>
    public static double FactorOf(AnalysisRequest request)
    {
        if (request.Annualize is not double rows)
        {
            return 1;
        }

        if (rows is not (>= FewestRows and <= MostRows))
        {
            throw new JabInputException(
                InputFault.OutOfRange,
                $"{Mention.Annualize} is the number of rows in a year, such as 252 or 12, not {rows}."
            );
        }

        string text = request.Statistic;
        double power = BoundStatistic.IsFormula(text)
            ? PowerOf(FormulaParser.Parse(text, isRowWise: false, (spelling, _) => BuiltInStatistic.Parse(spelling)?.Lag))
            : PowerOf(text);
        return power switch
        {
            0 => throw Refusal($"'{text.Trim()}' is the same by the row and by the year"),
            0.5 => Math.Sqrt(rows),
            _ => Math.Pow(rows, power),
        };
    }

    private static double PowerOf(string statistic) =>
        statistic.Trim().ToLowerInvariant() switch
        {
            "mean" or "variance" or "covariance" => 1,
            "sd" or "sharpe" or "sortino" => 0.5,
            "correlation" or "ratio" => 0,
            _ => throw Refusal($"it applies to {Scope}, and no power of the rows in a year converts '{statistic.Trim()}'"),
        };

    private static double PowerOf(Syntax formula) =>
        formula switch
        {
            Syntax.Statistic call => PowerOf(call.Spelling),
            Syntax.Mean mean when IsLinear(mean.Argument) => 1,
            Syntax.Mean => throw Refusal("the formula takes a mean of something other than returns or their weighted sum"),
            Syntax.Number => 0,
            Syntax.Unary { Operation: Operation.Abs } size => PowerOf(size.Argument),
            Syntax.Unary { Operation: Operation.Sqrt } root => PowerOf(root.Argument) / 2,
            Syntax.Unary call => Unchanging(call.Argument),
            Syntax.Binary { Operation: Operation.Multiply } product => PowerOf(product.Left) + PowerOf(product.Right),
            Syntax.Binary { Operation: Operation.Divide } quotient => PowerOf(quotient.Left) - PowerOf(quotient.Right),
            Syntax.Binary { Operation: Operation.Power } power => ConstantOf(power.Right) is double exponent
                ? PowerOf(power.Left) * exponent
                : Unchanging(power.Left) + Unchanging(power.Right),
            Syntax.Binary sum => Alike(PowerOf(sum.Left), PowerOf(sum.Right)),
            _ => throw new UnreachableException($"A {formula.GetType().Name} stands only inside a statistic."),
        };

    private static double Alike(double left, double right) =>
        left == right ? left : throw Refusal("the formula adds terms that grow differently with the rows in a year");

    private static double Unchanging(Syntax part) =>
        PowerOf(part) == 0
            ? 0
            : throw Refusal("the formula has a statistic that grows with the year in an exponent or a logarithm");

    private static bool IsLinear(Syntax rows) =>
        ConstantOf(rows) is not null
        || rows is Syntax.Column
        || (rows is Syntax.Lag back && IsLinear(back.Argument))
        || (rows is Syntax.Binary pair && IsLinear(pair.Left) && IsLinear(pair.Right) && KeepsLinear(pair));

    private static bool KeepsLinear(Syntax.Binary pair) =>
        pair.Operation is Operation.Add or Operation.Subtract
        || (pair.Operation == Operation.Multiply && (ConstantOf(pair.Left) ?? ConstantOf(pair.Right)) is not null)
        || (pair.Operation == Operation.Divide && ConstantOf(pair.Right) is not null);

    private static double? ConstantOf(Syntax part)
    {
        var graph = new ExpressionGraph();
        return part.Build(graph, (_, _) => graph.Input(0)).Constant;
    }

    private static JabInputException Refusal(string reason) =>
        new(
            InputFault.NotDefined,
            $"{Mention.Annualize} has no meaning here: {reason}. "
                + $"Leave it out; a formula can hold factors of your own, as in 252*mean(x) - sqrt(252)*sd(x)."
        );
}
