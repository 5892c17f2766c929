using MathNet.Numerics.LinearAlgebra;

namespace JabCluster.Statistics;

/// <summary>Fits a mean for each season, and takes the seasons out of a statistic's columns.</summary>
internal sealed class Seasons
{
    private const int LeastCycles = 2;

    private readonly int[] _seasonOf;
    private readonly int[] _counts;
    private readonly int _filled;

    private Seasons(int period, int[] seasonOf)
    {
        _seasonOf = seasonOf;
        _counts = new int[period];
        foreach (int season in seasonOf)
        {
            _counts[season]++;
        }

        _filled = _counts.Count(count => count > 0);
    }

    /// <summary>Each column at the mean level of its seasons, with their differences taken out.</summary>
    /// <param name="columns">The statistic's.</param>
    /// <param name="period">The rows in a cycle.</param>
    /// <param name="countings">
    /// The ways to number the rows; see <see cref="SeasonClock"/>. The one that fits best is used.
    /// </param>
    /// <param name="use">What the statistic does with the columns.</param>
    public static DataColumn[] Remove(
        IReadOnlyList<DataColumn> columns,
        int period,
        IEnumerable<IEnumerable<long>> countings,
        SeasonUse use
    )
    {
        int rows = columns[0].Values.Length;
        Limits.RequireRange(
            $"{Mention.Period}",
            period,
            2,
            Math.Max(2, rows / LeastCycles),
            $" for {rows:N0} rows, so that each season comes at least twice"
        );

        DataColumn[] known = use == SeasonUse.Regression ? [.. columns.Skip(1).Where(column => column.IsMonotone())] : [];
        Seasons best = countings
            .Select(steps => new Seasons(period, [.. steps.Select(step => (int)(step % period))]))
            .MinBy(seasons => seasons.Unexplained(columns[0], known))!;
        return [.. columns.Select(column => known.Contains(column) ? column : best.Adjusted(column, known, use))];
    }

    private double Unexplained(DataColumn column, DataColumn[] known)
    {
        double[] left = LessKnownRegressors(column, known);
        CentreSeasons(left);
        return Sums.Dot(left, left);
    }

    private DataColumn Adjusted(DataColumn column, DataColumn[] known, SeasonUse use)
    {
        double[] noise = LessKnownRegressors(column, known);
        double[] means = CentreSeasons(noise);
        double level = Sums.Total(means) / _filled;
        var whole = Standardized.Of(column);
        double[] values = whole.Values;

        double widening = Widening(known, use);
        for (int row = 0; row < values.Length; row++)
        {
            double adjusted = values[row] + (level - means[_seasonOf[row]]) + ((widening - 1) * noise[row]);
            values[row] = whole.Offset + (whole.Scale * adjusted);
        }

        return column with
        {
            Values = values,
        };
    }

    /// <summary>What gives the noise back the part of it that the seasonal means took up.</summary>
    private double Widening(DataColumn[] known, SeasonUse use)
    {
        double rows = _seasonOf.Length;
        double variance = (rows - 1) / Math.Max(1, rows - _filled);

        // The error of a level or a slope comes from waves of which under n^⅔/4 fit in the series. Quicker seasons leave it
        // whole.
        if (use != SeasonUse.Spread && rows / _counts.Length > Math.Pow(rows, 2.0 / 3) / 4)
        {
            return 1;
        }

        // With few cycles, the seasons also explain a part of time itself.
        if (known is [DataColumn time])
        {
            const double MostFactor = 2;
            double[] steps = Standardized.Of(time).Values;
            double whole = Sums.Dot(steps, steps);
            CentreSeasons(steps);
            variance *= whole > 0 ? Math.Min(MostFactor, whole / Sums.Dot(steps, steps)) : 1;
        }

        return Math.Sqrt(variance);
    }

    /// <summary>
    /// The standardized column less what time and other known regressors explain beside the seasons (Frisch and Waugh 1933).
    /// Without this, a trend would pass for a season that rises through each cycle.
    /// </summary>
    private double[] LessKnownRegressors(DataColumn column, DataColumn[] known)
    {
        double[] values = Standardized.Of(column).Values;
        if (known.Length == 0)
        {
            return values;
        }

        double[][] regressors = Array.ConvertAll(known, regressor => Standardized.Of(regressor).Values);
        double[][] within = Array.ConvertAll(regressors, regressor => regressor.ToArray());
        Array.ForEach(within, regressor => CentreSeasons(regressor));
        Matrix<double> products = Matrix<double>.Build.Dense(known.Length, known.Length, (i, j) =>
            Sums.Dot(within[i], within[j])
        );
        Vector<double> slopes =
            products.PseudoInverse() * Vector<double>.Build.Dense(known.Length, i => Sums.Dot(within[i], values));
        for (int i = 0; i < known.Length; i++)
        {
            for (int row = 0; row < values.Length; row++)
            {
                values[row] -= slopes[i] * regressors[i][row];
            }
        }

        return values;
    }

    /// <summary>Subtracts each season's mean, and returns them; zero for a season with no row.</summary>
    private double[] CentreSeasons(double[] values)
    {
        double[] means = new double[_counts.Length];
        for (int row = 0; row < values.Length; row++)
        {
            means[_seasonOf[row]] += values[row] / _counts[_seasonOf[row]];
        }

        for (int row = 0; row < values.Length; row++)
        {
            values[row] -= means[_seasonOf[row]];
        }

        return means;
    }
}

internal enum SeasonUse
{
    /// <summary>It takes their mean.</summary>
    Level,

    /// <summary>It fits the first on the others.</summary>
    Regression,

    /// <summary>It may depend on how far they spread.</summary>
    Spread,
}
