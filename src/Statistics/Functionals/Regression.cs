using MathNet.Numerics.LinearAlgebra;

namespace JabCluster.Statistics;

/// <summary>Least squares with an intercept, as a smooth statistic: the slopes, then the intercept.</summary>
internal static class Regression
{
    public const int MaxRegressors = 16;

    // Normal equations lose twice the digits that the regressors share.
    private const double SmallestUnexplainedShare = 1e-10;

    public static Functional Ordinary(IReadOnlyList<DataColumn> columns) => Fit(columns[0], [.. columns.Skip(1)], 0);

    public static Functional Autoregression(DataColumn column, int order)
    {
        DataColumn Lagged(int lag) => new($"ar{lag}", column.Values[(order - lag)..^lag]);
        return Fit(Lagged(0), [.. Enumerable.Range(1, order).Select(Lagged)], order);
    }

    private static SmoothFunctional Fit(DataColumn response, DataColumn[] regressors, int lag)
    {
        int p = regressors.Length;
        Standardized[] series = [.. regressors.Append(response).Select(Standardized.Of)];
        RefuseCollinear(regressors, series);
        long products = (long)response.Values.Length * (p + 1) * (p + 4) / 2;
        if (products > Limits.FeatureValues)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"{p} regressors on {response.Values.Length:N0} rows need {products:N0} products; "
                    + $"the limit is {Limits.FeatureValues:N0}. Use fewer rows or regressors."
            );
        }

        var builder = new SmoothBuilder(lag);
        Term[] means = Array.ConvertAll(series, column => builder.Mean([.. column.Values]));

        // The upper triangle of the regressors' covariances, with the response's as column p.
        var system = new Term[p, p + 1];
        for (int i = 0; i < p; i++)
        {
            for (int j = i; j <= p; j++)
            {
                (double[] left, double[] right) = (series[i].Values, series[j].Values);
                system[i, j] =
                    i == j
                        ? builder.Variance(left.Length, t => left[t] * left[t], means[i])
                        : builder.Mean(left.Length, t => left[t] * right[t]) - (means[i] * means[j]);
            }
        }

        Term[] slopes = Solve(system, p);
        Term intercept =
            means[p] - Term.Sum(slopes.Select((slope, i) => slope * (means[i] + (series[i].Offset / series[i].Scale))));
        Standardized y = series[p];
        return builder.Build(
            [
                .. regressors.Select((column, i) => new Component(column.Name, 0, y.Scale / series[i].Scale)),
                new Component("intercept", y.Offset, y.Scale),
            ],
            [.. slopes, intercept]
        );
    }

    /// <summary>
    /// Symmetric elimination written out as terms, so that it runs on the vector kernel and can be differentiated.
    /// </summary>
    private static Term[] Solve(Term[,] system, int p)
    {
        for (int pivot = 0; pivot < p; pivot++)
        {
            for (int i = pivot + 1; i < p; i++)
            {
                Term factor = system[pivot, i] / system[pivot, pivot];
                for (int j = i; j <= p; j++)
                {
                    system[i, j] -= factor * system[pivot, j];
                }
            }
        }

        var slopes = new Term[p];
        for (int i = p - 1; i >= 0; i--)
        {
            Term rest = system[i, p];
            for (int j = i + 1; j < p; j++)
            {
                rest -= system[i, j] * slopes[j];
            }

            slopes[i] = rest / system[i, i];
        }

        return slopes;
    }

    private static void RefuseCollinear(DataColumn[] regressors, Standardized[] series)
    {
        Matrix<double> products = Matrix<double>.Build.Dense(regressors.Length, regressors.Length, (i, j) =>
            Sums.Dot(series[i].Values, series[j].Values)
        );
        for (int j = 0; j < regressors.Length; j++)
        {
            if (products[j, j] == 0)
            {
                throw new JabInputException(
                    InputFault.UnsuitableData,
                    Mention.Column,
                    $"The regressor '{regressors[j].Name}' is constant, so it is collinear with the intercept, "
                        + $"which is always fitted. Leave it out."
                );
            }

            if (j == 0)
            {
                continue;
            }

            Vector<double> cross = products.Column(j, 0, j),
                fit = products.SubMatrix(0, j, 0, j).Cholesky().Solve(cross);
            if (1 - (fit.DotProduct(cross) / products[j, j]) < SmallestUnexplainedShare)
            {
                IEnumerable<string> others = Enumerable
                    .Range(0, j)
                    .Where(i => Math.Abs(fit[i]) * Math.Sqrt(products[i, i] / products[j, j]) > 1e-4)
                    .Select(i => $"'{regressors[i].Name}'");
                throw new JabInputException(
                    InputFault.UnsuitableData,
                    Mention.Column,
                    $"The regressors {string.Join(", ", others)} and '{regressors[j].Name}' are collinear, "
                        + $"so their coefficients cannot be told apart. Leave one out."
                );
            }
        }
    }
}
