using System.Diagnostics;

namespace JabCluster.Statistics;

/// <summary>A parsed formula. Positions count characters from 0.</summary>
internal abstract record Syntax
{
    internal sealed record Number(double Value) : Syntax;

    internal sealed record Column(string Name, int Position) : Syntax;

    internal sealed record Lag(Syntax Argument, int Rows) : Syntax;

    internal sealed record Mean(Syntax Argument, int Position) : Syntax;

    /// <summary>A built-in statistic of terms of the rows, whose tuples reach back <paramref name="Rows"/> rows.</summary>
    internal sealed record Statistic(string Spelling, IReadOnlyList<Syntax> Arguments, int Rows, int Position) : Syntax;

    internal sealed record Unary(Operation Operation, Syntax Argument) : Syntax;

    internal sealed record Binary(Operation Operation, Syntax Left, Syntax Right) : Syntax;

    /// <summary>
    /// Builds the arithmetic, and leaves columns, means and statistics, with the lag they are under, to the caller.
    /// </summary>
    public Term Build(ExpressionGraph graph, Func<Syntax, int, Term> leaf, int lag = 0, Func<Term, Term, Term>? divide = null)
    {
        Term Of(Syntax part) => part.Build(graph, leaf, lag, divide);
        return this switch
        {
            Number number => graph.Constant(number.Value),
            Lag back => back.Argument.Build(graph, leaf, lag + back.Rows),
            Unary call => Of(call.Argument).Apply(call.Operation),
            Binary { Operation: Operation.Power } power => Of(power.Left).Power(Of(power.Right)),
            Binary { Operation: Operation.Divide } quotient when divide is not null => divide(
                Of(quotient.Left),
                Of(quotient.Right)
            ),
            Binary pair => graph.Apply(pair.Operation, Of(pair.Left), Of(pair.Right)),
            Column or Mean or Statistic => leaf(this, lag),
            _ => throw new UnreachableException($"{GetType().Name} has no arithmetic."),
        };
    }

    /// <summary>Visits every column from left to right, with the lag it is under.</summary>
    public void VisitColumns(Action<Column, int> visit, int lag = 0)
    {
        switch (this)
        {
            case Column column:
                visit(column, lag);
                break;
            case Lag back:
                back.Argument.VisitColumns(visit, lag + back.Rows);
                break;
            case Mean mean:
                mean.Argument.VisitColumns(visit, lag);
                break;
            case Statistic statistic:
                foreach (Syntax argument in statistic.Arguments)
                {
                    argument.VisitColumns(visit, lag + statistic.Rows);
                }

                break;
            case Unary call:
                call.Argument.VisitColumns(visit, lag);
                break;
            case Binary pair:
                pair.Left.VisitColumns(visit, lag);
                pair.Right.VisitColumns(visit, lag);
                break;
        }
    }
}
