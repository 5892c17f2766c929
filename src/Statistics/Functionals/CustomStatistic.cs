namespace JabCluster.Statistics;

/// <summary>
/// A statistic of your own, as a function of weights on the rows. It is called from many threads at once and must give the same
/// answer for the same weights. Tuple t is rows t to t + <see cref="Lag"/>, so there are <see cref="Lag"/> fewer weights than
/// rows.
/// </summary>
public abstract class CustomStatistic
{
    /// <summary>The names of the numbers that it gives. Default: one, named as it is registered.</summary>
    public virtual IReadOnlyList<string>? Components => null;

    /// <summary>How many following rows each tuple takes in.</summary>
    public virtual int Lag => 0;

    /// <summary>Whether <see cref="Influence"/> is overridden. Only then are replicates studentized.</summary>
    public virtual bool HasInfluence => false;

    /// <summary>
    /// Roughly how long one evaluation takes on one core. It sets the default number of replicates and the size of shards, so
    /// it must be a formula and never a timing: every silo has to give the same answer.
    /// </summary>
    /// <param name="rows">The length of the series.</param>
    /// <returns>Seconds; null, the default, stands for five nanoseconds a row.</returns>
    public virtual double? EstimatedSeconds(int rows) => null;

    /// <summary>Computes the statistic.</summary>
    /// <param name="columns">The request's columns, in its order.</param>
    /// <param name="weights">One for each tuple; none is negative, and they need not sum to one.</param>
    /// <param name="values">Receives each component, or NaN where it is undefined.</param>
    public abstract void Evaluate(IReadOnlyList<DataColumn> columns, ReadOnlySpan<double> weights, Span<double> values);

    /// <summary>Computes one component's influence function at every tuple, up to an added constant.</summary>
    /// <param name="columns">The request's columns, in its order.</param>
    /// <param name="weights">One for each tuple.</param>
    /// <param name="component">The component's position.</param>
    /// <param name="influence">Receives one value for each tuple.</param>
    public virtual void Influence(
        IReadOnlyList<DataColumn> columns,
        ReadOnlySpan<double> weights,
        int component,
        Span<double> influence
    ) =>
        throw new NotSupportedException(
            $"{GetType().Name} sets {nameof(HasInfluence)} but does not override {nameof(Influence)}."
        );

    internal double? CheckedSeconds(string name, int rows)
    {
        double? seconds = EstimatedSeconds(rows);
        if (seconds is not (null or (> 0 and < double.PositiveInfinity)))
        {
            throw new JabInputException(
                InputFault.OutOfRange,
                Mention.Statistic,
                $"'{name}' declares a cost of {seconds} seconds. "
                    + $"Make {nameof(EstimatedSeconds)} return a positive number, or null."
            );
        }

        return seconds;
    }
}
