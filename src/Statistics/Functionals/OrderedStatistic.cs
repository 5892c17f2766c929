namespace JabCluster.Statistics;

/// <summary>
/// A statistic of your own that needs the rows in order, such as a longest run or a drawdown. It is called from many threads at
/// once and must give the same answer for the same rows. It has no influence values, so it has no studentized or BCa interval
/// and no JAB.
/// </summary>
public abstract class OrderedStatistic : CustomStatistic
{
    /// <summary>Zero: it sees the neighbouring rows for itself.</summary>
    public sealed override int Lag => 0;

    /// <summary>False.</summary>
    public sealed override bool HasInfluence => false;

    /// <summary>Computes the statistic on the data or on a resample.</summary>
    /// <param name="series">The request's columns, in its order. They are valid during this call only.</param>
    /// <param name="values">Receives each component, or NaN where it is undefined.</param>
    public abstract void Evaluate(IReadOnlyList<DataColumn> series, Span<double> values);

    /// <summary>Never called: weights have no order.</summary>
    /// <inheritdoc/>
    public sealed override void Evaluate(IReadOnlyList<DataColumn> columns, ReadOnlySpan<double> weights, Span<double> values) =>
        throw new NotSupportedException($"{GetType().Name} reads rows in order, not weights.");
}
