namespace JabCluster.Statistics;

/// <summary>
/// A model of the data to simulate from (Bühlmann 1997). The columns are split into unrelated sources, last column first, so
/// that a regression's response is modelled by its residuals. Each source has its own dependence, and one draw picks the same row
/// of all their shocks.
/// </summary>
/// <param name="Sources">As many as there are columns.</param>
/// <param name="Means">Each column's mean.</param>
/// <param name="Loadings">Column c is its mean plus Σ Loadings[c][s] times source s.</param>
/// <param name="Rows">The length of the data.</param>
internal sealed record SieveModel(ModelSource[] Sources, double[] Means, double[][] Loadings, int Rows)
{
    // A column that the later ones explain to this share of its spread has no source of its own.
    private const double Unexplained = 1e-7;
    private const int NormalShocks = 1024;

    private static readonly Lazy<double[]> NormalGrid = new(() =>
    {
        double[] grid = NormalScores.Of([.. Enumerable.Range(0, NormalShocks).Select(rank => (double)rank)]);
        ModelSource.ToUnitVariance(grid);
        return grid;
    });

    /// <summary>The steps that are simulated and thrown away before each series.</summary>
    public int BurnIn { get; } = Sources.Max(source => source.Memory(3 * Rows));

    /// <summary>How many rows of shocks a draw chooses from.</summary>
    public int ShockRows => Math.Max(1, Sources.Max(source => source.Shocks.Length));

    /// <param name="columns">The data.</param>
    /// <param name="isCautious">Whether to err on the persistent side.</param>
    public static SieveModel Fit(IReadOnlyList<DataColumn> columns, bool isCautious)
    {
        int count = columns.Count;
        int rows = columns[0].Values.Length;
        double[] means = new double[count];
        double[][] loadings = new double[count][];
        double[][] series = new double[count][];
        var fits = new ArmaFit?[count];
        for (int column = count - 1; column >= 0; column--)
        {
            (double[] values, means[column], double scale) = Standardized.Of(columns[column]);
            loadings[column] = Array.ConvertAll(Separate(values, column, series), loading => loading * scale);
            series[column] = values;
            bool isRandom = loadings[column][column] > 0 && !(count > 1 && IsMonotone(columns[column].Values.Span));
            fits[column] = isRandom ? new ArmaFit(values) : null;
        }

        int firstShock = Math.Min(fits.Max(fit => fit?.Fitted.Ar.Length ?? 0), rows - 2);
        ModelSource[] sources =
        [
            .. fits.Select(
                (fit, i) =>
                    fit is null ? ModelSource.Unchanging(series[i]) : ModelSource.Of(fit, series[i], firstShock, isCautious)
            ),
        ];
        return new SieveModel(sources, means, loadings, rows);
    }

    /// <summary>A cautious model of a series' ranks: standard normal, with their dependence.</summary>
    public static SieveModel OfRanks(ReadOnlySpan<double> values)
    {
        double[] scores = NormalScores.Of(values);
        var fit = new ArmaFit(scores);
        ModelSource source = ModelSource.Of(fit, scores, Math.Min(fit.Fitted.Ar.Length, scores.Length - 2), isCautious: true);
        return new SieveModel(
            [source with { Shocks = NormalGrid.Value }],
            [0],
            [
                [1],
            ],
            values.Length
        );
    }

    /// <summary>One series of each column, as the vector kernel would simulate it.</summary>
    /// <param name="seed">Fixes the draws.</param>
    /// <param name="purpose">What they are for.</param>
    /// <param name="number">The series' number.</param>
    /// <param name="rows">At most <see cref="Rows"/>.</param>
    public double[][] Simulate(long seed, Purpose purpose, long number, int rows)
    {
        var stream = new RandomStream(seed, purpose, number);
        int[] draws = new int[BurnIn + rows];
        int shockRows = ShockRows;
        foreach (ref int draw in draws.AsSpan())
        {
            draw = stream.NextIndex(shockRows);
        }

        double[][] sources = Array.ConvertAll(Sources, source => source.Fixed ?? source.Simulate(draws)[BurnIn..]);
        double[][] columns = new double[Sources.Length][];
        for (int column = 0; column < columns.Length; column++)
        {
            double[] values = columns[column] = new double[rows];
            Array.Fill(values, Means[column]);
            for (int source = column; source < sources.Length; source++)
            {
                for (int t = 0; t < rows; t++)
                {
                    values[t] += Loadings[column][source] * sources[source][t];
                }
            }
        }

        return columns;
    }

    /// <summary>Time, or a step at a known date, is a regressor that a new data set would have again.</summary>
    public static bool IsMonotone(ReadOnlySpan<double> values)
    {
        bool rises = false;
        bool falls = false;
        for (int t = 1; t < values.Length; t++)
        {
            rises |= values[t] > values[t - 1];
            falls |= values[t] < values[t - 1];
        }

        return !(rises && falls);
    }

    /// <summary>Takes the later sources out of a centred column, and leaves its own source in its place.</summary>
    /// <returns>The column's loadings.</returns>
    private static double[] Separate(double[] values, int column, double[][] sources)
    {
        double[] loadings = new double[sources.Length];
        double sd = Math.Sqrt(Sums.Dot(values, values) / values.Length);
        for (int later = column + 1; later < sources.Length; later++)
        {
            loadings[later] = Sums.Dot(values, sources[later]) / values.Length;
            for (int t = 0; t < values.Length; t++)
            {
                values[t] -= loadings[later] * sources[later][t];
            }
        }

        loadings[column] = ModelSource.ToUnitVariance(values);
        if (loadings[column] <= Unexplained * sd)
        {
            loadings[column] = 0;
            Array.Clear(values);
        }

        return loadings;
    }
}
