namespace JabCluster.Statistics;

/// <summary>
/// Puts one series through the checks. A fault would trip the later ones too, so the first that is found stands for them, and
/// the series is called non-stationary only if it still looks so away from that fault.
/// </summary>
internal sealed class SeriesScreen
{
    // Residuals this much smaller than the response are rounding error.
    private const double Rounding = 1e-11;

    private readonly Analysis _analysis;
    private readonly FaultAdvice _advice;
    private readonly DataColumn _asRead;
    private readonly ChainSet _chains;
    private readonly List<Warning> _warnings = [];

    /// <param name="analysis">The statistic and its data.</param>
    /// <param name="advice">Words what is found.</param>
    /// <param name="watched">The series.</param>
    /// <param name="column">Its place among the statistic's columns.</param>
    public SeriesScreen(Analysis analysis, FaultAdvice advice, WatchedSeries watched, int column)
    {
        (_analysis, _advice, _asRead, _chains) = (analysis, advice, analysis.Bound.AsRead[column], watched.Column.Chains);
        bool isRegression = analysis.Bound.IsRegression;
        Subject = isRegression ? $"the residuals of '{_asRead.Name}'" : $"column '{_asRead.Name}'";
        var series = Standardized.Of(watched.Column);
        if (series.IsConstant)
        {
            _warnings.Add(FaultAdvice.OfConstant(_asRead.Name));
            return;
        }

        DataColumn judged = watched.Column;
        if (isRegression)
        {
            double ofResponse = series.Scale;
            judged = analysis.Bound.Residuals();
            series = Standardized.Of(judged);
            if (series.IsConstant || series.Scale < Rounding * ofResponse)
            {
                return;
            }
        }

        Examine(watched, series);
        RHat = _chains.IsSingle ? null : RHat.Of(judged.Values.Span, _chains);
    }

    /// <summary>What a message calls the series.</summary>
    public string Subject { get; }

    /// <summary>All but those of a transient and of R-hat, which are given once for all columns.</summary>
    public IReadOnlyList<Warning> Warnings => _warnings;

    /// <summary>Each chain's, if any has one.</summary>
    public Settling[]? Transient { get; private set; }

    public RHat? RHat { get; }

    /// <summary>Interleaved chains repeat like seasons, and the reader has named the option that parts them.</summary>
    private bool AreChainsMixed => _analysis.Start.Kept.Warnings.Any(warning => warning.Code == WarningKind.ChainsSuspected.Code);

    /// <summary>A regressor may trend, step or repeat as it likes, but one wild row of it still decides its slope.</summary>
    public static IEnumerable<Warning> OfRegressor(Analysis analysis, FaultAdvice advice, int column)
    {
        DataColumn regressor = analysis.Bound.AsRead[column];
        if (SpikeIn(Standardized.Of(regressor), regressor) is Spike spike)
        {
            yield return advice.OfSpike(regressor, spike);
        }
    }

    private static Spike? SpikeIn(Standardized series, DataColumn asRead)
    {
        // Among counts and flags, a step of one is no surprise however rare it is.
        const double HalfUnit = 0.5;
        bool isWhole = true;
        for (int row = 0; isWhole && row < series.Values.Length; row++)
        {
            isWhole = double.IsInteger(asRead.Values.Span[row]);
        }

        return Spike.Find(series.Values, isWhole ? HalfUnit / series.Scale : 0);
    }

    private void Examine(WatchedSeries watched, Standardized series)
    {
        double[] values = series.Values;
        bool drifts = new Drift(values, _chains.Ranges).IsPresent;
        if (RowsClearOfFault(watched, series, drifts) is Range[] clear)
        {
            drifts = drifts && new Drift(values, clear).IsPresent;
        }
        else if (!AreChainsMixed && Season.FindAcrossGaps(values, _analysis.Start.Kept) is int byClock)
        {
            _warnings.Add(_advice.OfSeason(Subject, byClock));
        }
        else if (!AreChainsMixed && Season.Find(values, _chains) is int period)
        {
            _warnings.Add(_advice.OfSeason(Subject, period));
            drifts = new Drift(Season.Without(values, _chains, period), _chains.Ranges).IsPresent;
        }

        if (drifts)
        {
            _warnings.Add(_advice.OfDrift(_asRead.Name, isTrend: new Drift(values, _chains.Ranges).HasTrend));
        }
    }

    /// <summary>Looks for a fault that lies in some of the rows, and notes it.</summary>
    /// <returns>Null if there is none.</returns>
    private Range[]? RowsClearOfFault(WatchedSeries watched, Standardized series, bool drifts)
    {
        if (StuckStretch.Find(_asRead) is StuckStretch stuck)
        {
            _warnings.Add(_advice.OfStuck(_asRead, stuck));
            return Around(stuck.Row, stuck.Rows);
        }

        Spike? spike = SpikeIn(series, _asRead);
        Settling[] starts = Transients.ToWarnOf(watched);

        // A series that never settles is no transient, and a wild first row is one only if more follow it.
        bool isTransient = starts.Any(start => start.Rows > 0) && !(drifts && starts.Any(start => start.IsAtLimit));
        bool isSpikeItsStart =
            spike is not null && _chains.StartOf(_chains.ChainAt(spike.Row)) == spike.Row && starts.Sum(start => start.Rows) > 1;
        if (spike is not null && !(isTransient && isSpikeItsStart) && Matters(spike))
        {
            _warnings.Add(_advice.OfSpike(_asRead, spike));
            return Around(spike.Row, 1);
        }

        Transient = isTransient ? starts : null;
        return isTransient ? [.. starts.Select(AfterStart)] : null;
    }

    /// <summary>A cut that takes half of a chain may have hidden a trend, so then the whole chain is still judged.</summary>
    private Range AfterStart(Settling start, int chain) =>
        start.Rows < _chains.Lengths[chain] / 2
            ? (_chains.StartOf(chain) + start.Rows).._chains.EndOf(chain)
            : _chains.RangeOf(chain);

    /// <summary>A median or a share above a threshold hardly notices a spike.</summary>
    private bool Matters(Spike spike)
    {
        // A spike saturates a moment's ratio, such as the kurtosis, whose influence values then do not show it.
        Functional statistic = _analysis.Statistic;
        bool isMoment = statistic is SmoothFunctional && !BoundStatistic.IsFormula(_analysis.Request.Statistic);
        if (isMoment || !_analysis.HasInfluenceValues)
        {
            return true;
        }

        int chain = _chains.ChainAt(spike.Row);
        int last = spike.Row - (chain * statistic.Lag);
        Range tuples = Math.Max(last - statistic.Lag, statistic.Chains.StartOf(chain))..Math.Min(
            last + 1,
            statistic.Chains.EndOf(chain)
        );
        return statistic.InfluenceValues.Any(influence =>
            spike.Count * Sums.Dot(influence.AsSpan(tuples), influence.AsSpan(tuples))
            > Spike.LeastShare * Sums.Dot(influence, influence)
        );
    }

    /// <summary>The other chains, and the longer side of the one that holds a stretch.</summary>
    private Range[] Around(int row, int rows)
    {
        int chain = _chains.ChainAt(row);
        (int start, int end) = (_chains.StartOf(chain), _chains.EndOf(chain));
        Range[] clear = [.. _chains.Ranges];
        clear[chain] = row - start > end - (row + rows) ? start..row : (row + rows)..end;
        return clear;
    }
}
