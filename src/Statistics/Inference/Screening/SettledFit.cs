namespace JabCluster.Statistics;

/// <summary>Least squares on the rows after each chain's cut, carried back over those before it.</summary>
/// <param name="chains">Where the chains lie.</param>
/// <param name="cuts">The rows at the start of each that take no part in the fit.</param>
/// <param name="period">The number of seasons, each with its own mean; null for one mean.</param>
internal sealed class SettledFit(ChainSet chains, int[] cuts, int? period)
{
    // A regressor with less than this share of its squares left is constant or collinear on the fitted rows.
    private const double LeastShareLeft = 1e-18;

    /// <returns>Every row's residual, and a bound on the leverage of each chain's start.</returns>
    public (double[] Residuals, double[] Leverages) Of(double[] response, IReadOnlyList<DataColumn> regressors)
    {
        // Gram and Schmidt's method: each regressor is freed of those before it.
        List<(double[] Values, double Squares)> basis = [];
        List<double[]> ofStartAlone = [];
        double[] leverages = new double[chains.Count];
        foreach (DataColumn regressor in regressors)
        {
            double[] values = Standardized.Of(regressor).Values;
            double ofAllRows = Sums.Dot(values, values);
            Remove(basis, values);
            double squares = Dot(values, values);
            if (squares > LeastShareLeft * ofAllRows)
            {
                basis.Add((values, squares));
                for (int chain = 0; chain < chains.Count; chain++)
                {
                    var start = new ArraySegment<double>(values, chains.StartOf(chain), Math.Max(1, cuts[chain]));
                    leverages[chain] += start.Max(value => value * value) / squares;
                }
            }
            else if (Sums.Dot(values, values) > LeastShareLeft * ofAllRows)
            {
                ofStartAlone.Add(values);
            }
        }

        double[] residuals = [.. response];
        Remove(basis, residuals);
        RemoveFromStart(ofStartAlone, residuals);
        return (residuals, leverages);
    }

    /// <summary>A regressor that moves only before the cut, such as an early dummy, can only be fitted there.</summary>
    private static void RemoveFromStart(List<double[]> regressors, double[] residuals)
    {
        foreach ((int position, double[] regressor) in regressors.Index())
        {
            double squares = Sums.Dot(regressor, regressor);
            if (squares > LeastShareLeft)
            {
                foreach (double[] later in regressors.Skip(position + 1).Append(residuals))
                {
                    Subtract(later, Sums.Dot(later, regressor) / squares, regressor);
                }
            }
        }
    }

    private static void Subtract(double[] values, double slope, double[] regressor)
    {
        for (int row = 0; row < values.Length; row++)
        {
            values[row] -= slope * regressor[row];
        }
    }

    private void Remove(List<(double[] Values, double Squares)> basis, double[] values)
    {
        RemoveMeans(values);
        foreach ((double[] regressor, double squares) in basis)
        {
            Subtract(values, Dot(values, regressor) / squares, regressor);
        }
    }

    /// <summary>Each chain has its own means, so that one which disagrees does not bend the fit.</summary>
    private void RemoveMeans(double[] values)
    {
        foreach ((int chain, Range range) in chains.Ranges.Index())
        {
            Span<double> rows = values.AsSpan(range);
            int seasons = period is int given && given > 0 && given <= rows.Length / 2 ? given : 1;
            double[] sums = new double[seasons];
            int[] counts = new int[seasons];
            for (int row = cuts[chain]; row < rows.Length; row++)
            {
                sums[row % seasons] += rows[row];
                counts[row % seasons]++;
            }

            for (int row = 0; row < rows.Length; row++)
            {
                rows[row] -= sums[row % seasons] / counts[row % seasons];
            }
        }
    }

    private double Dot(double[] left, double[] right)
    {
        double sum = 0;
        for (int chain = 0; chain < chains.Count; chain++)
        {
            Range fitted = (chains.StartOf(chain) + cuts[chain])..chains.EndOf(chain);
            sum += Sums.Dot(left.AsSpan(fitted), right.AsSpan(fitted));
        }

        return sum;
    }
}
