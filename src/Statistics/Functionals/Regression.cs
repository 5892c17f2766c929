using MathNet.Numerics.LinearAlgebra;

namespace JabCluster.Statistics;

/// <summary>Least squares with an intercept, as a smooth statistic: the slopes, then the intercept.</summary>
internal static class Regression
{
    public const int MaxRegressors = 16;

    // Normal equations lose twice the digits that the regressors share.
    private const double SmallestUnexplainedShare = 1e-10;

    /// <summary>The columns' means, and their products in pairs but for the response's square.</summary>
    public static int FeaturesOf(int regressors) => ((regressors + 1) * (regressors + 4) / 2) - 1;

    public static Functional Ordinary(IReadOnlyList<DataColumn> columns) => Fit(columns[0], [.. columns.Skip(1)], lag: 0);

    /// <summary>The slope of the first column on the second, which is time.</summary>
    public static Functional Trend(IReadOnlyList<DataColumn> columns) =>
        new TrendFunctional(
            Fit(columns[0], [columns[1] with { Name = "trend" }], lag: 0, reportsIntercept: false),
            columns[0],
            columns[1]
        );

    public static Functional Autoregression(DataColumn column, int order)
    {
        DataColumn Lagged(int lag) => new($"ar{lag}", column.Chains.AtTuples(column.Values, order, order - lag));
        return Fit(Lagged(0), [.. Enumerable.Range(1, order).Select(Lagged)], order);
    }

    private static SmoothFunctional Fit(DataColumn response, DataColumn[] regressors, int lag, bool reportsIntercept = true)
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

        var builder = new SmoothBuilder(response.Values.Length, lag);

        // The response is column 0, or in an autoregression the last row of the tuple; the regressors are the next ones.
        Term RowOf(Standardized values, int position) =>
            lag == 0 ? builder.Row(position, values) : builder.Row(0, values, lag - position);
        Term[] rows = [.. series.Select((values, i) => RowOf(values, i == p ? 0 : i + 1))];
        Term[] means = Array.ConvertAll(rows, builder.Mean);

        // The upper triangle of the regressors' covariances, with the response's as column p.
        var system = new Term[p, p + 1];
        for (int i = 0; i < p; i++)
        {
            for (int j = i; j <= p; j++)
            {
                system[i, j] =
                    i == j
                        ? builder.Variance(rows[i] * rows[i], means[i])
                        : builder.Mean(rows[i] * rows[j]) - (means[i] * means[j]);
            }
        }

        // A pivot is the part of a regressor's variance that the earlier ones leave unexplained.
        double[] floors = Array.ConvertAll(series, column =>
            SmallestUnexplainedShare / 10 * Sums.Dot(column.Values, column.Values) / column.Values.Length
        );
        Term[] slopes = Solve(system, floors, p);
        Term intercept =
            means[p] - Term.Sum(slopes.Select((slope, i) => slope * (means[i] + (series[i].Offset / series[i].Scale))));
        Standardized y = series[p];
        Component[] components = [.. regressors.Select((column, i) => new Component(column.Name, 0, y.Scale / series[i].Scale))];
        return reportsIntercept
            ? builder.Build([.. components, new Component("intercept", y.Offset, y.Scale)], [.. slopes, intercept])
            : builder.Build(components, slopes);
    }

    /// <summary>
    /// Symmetric elimination written out as terms, so that it runs on the vector kernel and can be differentiated. A resample on
    /// which a regressor is constant or collinear has a pivot below its floor, and no slopes.
    /// </summary>
    private static Term[] Solve(Term[,] system, double[] floors, int p)
    {
        for (int pivot = 0; pivot < p; pivot++)
        {
            for (int i = pivot + 1; i < p; i++)
            {
                Term factor = system[pivot, i].Graph.Divide(system[pivot, i], system[pivot, pivot], floors[pivot]);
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

            slopes[i] = rest.Graph.Divide(rest, system[i, i], floors[i]);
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
