namespace JabCluster.Statistics;

/// <summary>Finds where each chain of a series settles about its level, its regressors and its seasons.</summary>
internal static class Transients
{
    // A needless warning costs the reader's trust.
    private const double ChanceToWarn = 2e-4;

    // A needless cut costs only some rows, and one was asked for.
    private const double ChanceToCut = 2e-3;

    // Where one chain clearly began out of balance, the others probably did too.
    private const double ChanceOfAnyChain = 0.015;
    private const double ChanceBesideAnother = 0.05;

    // A wild value is held to this many times the size of the settled ones, so that its square is finite.
    private const double Wildest = 1e100;

    // Residuals this much smaller than the series are rounding error.
    private const double Rounding = 1e-11;

    private const int MostRefits = 3;

    public static Settling[] ToWarnOf(WatchedSeries series)
    {
        (double[] values, double[] leverages) = Residuals(series);
        return Clearest(values, leverages, series.Column.Chains, ChanceToWarn);
    }

    public static Settling[] ToCut(WatchedSeries series)
    {
        ChainSet chains = series.Column.Chains;
        (double[] values, double[] leverages) = Residuals(series);
        bool isKnown = !chains.IsSingle && Clearest(values, leverages, chains, ChanceOfAnyChain).Any(start => start.Rows > 1);
        double chance = isKnown ? ChanceBesideAnother : ChanceToCut;
        Settling[] own = InEachChain(values, chains, (rows, chain) =>
            Settling.Of(rows, leverages[chain], chance) is { Rows: > 0 } found ? found : Settling.OfTrend(rows)
        );
        Settling shared = OfUncutTogether(values, leverages, chains, own, isKnown ? ChanceOfAnyChain : ChanceToCut);
        return Array.ConvertAll(own, start => start.Rows == 0 ? shared : start);
    }

    /// <summary>Chains that began alike share a transient, which may show in their mean though it shows in none alone.</summary>
    private static Settling OfUncutTogether(double[] values, double[] leverages, ChainSet chains, Settling[] own, double chance)
    {
        int[] uncut = [.. Enumerable.Range(0, chains.Count).Where(chain => own[chain].Rows == 0)];
        if (uncut.Length < 2)
        {
            return default;
        }

        double[] means = new double[uncut.Min(chain => chains.Lengths[chain])];
        foreach (int chain in uncut)
        {
            for (int row = 0; row < means.Length; row++)
            {
                means[row] += values[chains.StartOf(chain) + row] / uncut.Length;
            }
        }

        return InEachChain(means, ChainSet.One(means.Length), (rows, _) =>
            Settling.Of(rows, uncut.Sum(chain => leverages[chain]), chance)
        )[0];
    }

    /// <summary>The transients that stand out among all chains. It leaves each chain centred on its second half.</summary>
    private static Settling[] Clearest(double[] values, double[] leverages, ChainSet chains, double chance)
    {
        double pooled = chains.IsSingle ? 0 : VarianceOfSecondHalves(values, chains);
        return InEachChain(values, chains, (rows, chain) => Settling.Of(rows, leverages[chain], chance / chains.Count, pooled));
    }

    private static (double[] Values, double[] Leverages) Residuals(WatchedSeries series)
    {
        ChainSet chains = series.Column.Chains;
        double[] values = Scaled(series.Column);
        PassOverLoneSpike(values, chains);

        // Half of the rows must hold each season twice, or a fit to them leaves no noise to judge the start by.
        const int LeastCycles = 4;
        series = series.Period > chains.Total / LeastCycles ? series with { Period = null } : series;
        return series is { Regressors.Count: 0, Period: null }
            ? (values, new double[chains.Count])
            : SettledResiduals(values, series);
    }

    /// <summary>About their common mean, since short chains show little of it alone.</summary>
    private static double VarianceOfSecondHalves(double[] values, ChainSet chains)
    {
        Range[] halves =
        [
            .. chains.Ranges.Select((range, chain) => (range.Start.Value + (chains.Lengths[chain] / 2))..range.End),
        ];
        int rows = halves.Sum(half => values.AsSpan(half).Length);
        double mean = halves.Sum(half => Sums.Total(values.AsSpan(half))) / rows;
        double squares = 0;
        foreach (Range half in halves)
        {
            foreach (double value in values.AsSpan(half))
            {
                squares += (value - mean) * (value - mean);
            }
        }

        return squares / rows;
    }

    private static Settling[] InEachChain(double[] values, ChainSet chains, Func<ReadOnlySpan<double>, int, Settling> judge)
    {
        var found = new Settling[chains.Count];
        foreach ((int chain, Range range) in chains.Ranges.Index())
        {
            Span<double> rows = values.AsSpan(range);
            double level = Sums.Mean(rows[(rows.Length / 2)..]);
            double largest = 0;
            foreach (ref double value in rows)
            {
                value -= level;
                largest = double.MaxNative(largest, Math.Abs(value));
            }

            found[chain] = largest > Rounding ? judge(rows, chain) : default;
        }

        return found;
    }

    /// <summary>A fit to all rows would bend towards the transient, so it starts on the second halves and grows.</summary>
    private static (double[] Residuals, double[] Leverages) SettledResiduals(double[] values, WatchedSeries series)
    {
        ChainSet chains = series.Column.Chains;
        int[] cuts = [.. chains.Lengths.Select(length => length < Settling.LeastRows ? 0 : length / 2)];
        for (int refit = 0; ; refit++)
        {
            (double[] residuals, double[] leverages) = new SettledFit(chains, cuts, series.Period).Of(values, series.Regressors);
            int[] next =
            [
                .. chains.Ranges.Select((range, chain) => cuts[chain] == 0 ? 0 : Settling.LeastErrorCut(residuals.AsSpan(range))),
            ];
            if (refit == MostRefits || next.SequenceEqual(cuts))
            {
                return (residuals, leverages);
            }

            cuts = next;
        }
    }

    /// <summary>In units of the chains' second halves, which a wild start cannot swamp.</summary>
    private static double[] Scaled(DataColumn column)
    {
        double[] values = column.Values.ToArray();
        double largest = 0;
        foreach (Range range in column.Chains.Ranges)
        {
            Span<double> rows = values.AsSpan(range);
            foreach (double value in rows[(rows.Length / 2)..])
            {
                largest = double.MaxNative(largest, Math.Abs(value));
            }
        }

        double scale = Standardized.PowerOfTwo(largest);
        foreach (ref double value in values.AsSpan())
        {
            value = Math.Clamp(value / scale, -Wildest, Wildest);
        }

        return values;
    }

    /// <summary>A spike after the start is no transient. It would draw the cut to itself, or hide the need for one.</summary>
    private static void PassOverLoneSpike(double[] values, ChainSet chains)
    {
        if (Spike.Find(values, leastDeviation: 0) is { Count: 1, Row: int row } && row > chains.StartOf(chains.ChainAt(row)))
        {
            values[row] = values[row - 1];
        }
    }
}
