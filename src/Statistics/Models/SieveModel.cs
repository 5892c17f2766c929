namespace JabCluster.Statistics;

/// <summary>
/// A model of the data to simulate from (Bühlmann 1997). The columns are split into unrelated sources, last column first, so
/// that a regression's response is modelled by its residuals. Each source has its own dependence, and one draw picks the same row
/// of all their shocks.
/// </summary>
/// <param name="Sources">As many as there are columns.</param>
/// <param name="Means">Each column's mean.</param>
/// <param name="Loadings">Column c is its mean plus Σ Loadings[c][s] times source s.</param>
/// <param name="Chains">The rows of the data. Each chain is simulated afresh.</param>
internal sealed record SieveModel(ModelSource[] Sources, double[] Means, double[][] Loadings, ChainSet Chains)
{
    // A column that the later ones explain to this share of its spread has no source of its own.
    private const double Unexplained = 1e-7;
    private const int NormalShocks = 1024;

    // A chain is started at most this many of its own lengths early.
    private const int MostLengthsOfBurnIn = 3;

    private static readonly Deferred<double[]> NormalGrid = new(() =>
    {
        double[] grid = NormalScores.Of([.. Enumerable.Range(0, NormalShocks).Select(rank => (double)rank)]);
        ModelSource.ToUnitVariance(grid);
        return grid;
    });

    public int Rows => Chains.Total;

    /// <summary>The most steps that are simulated and thrown away before a chain.</summary>
    public int BurnIn { get; } = Sources.Max(source => source.Memory(MostLengthsOfBurnIn * Chains.Longest));

    /// <summary>How many rows of shocks a draw chooses from.</summary>
    public int ShockRows => Math.Max(1, Sources.Max(source => source.Shocks.Length));

    /// <param name="columns">The data.</param>
    /// <param name="isCautious">Whether to err on the persistent side.</param>
    public static SieveModel Fit(IReadOnlyList<DataColumn> columns, bool isCautious)
    {
        int count = columns.Count;
        ChainSet chains = columns[0].Chains;
        bool[] isKnown = KnownColumns(columns);
        double[] means = new double[count];
        double[][] loadings = new double[count][];
        double[][] series = new double[count][];
        var fits = new ArmaFit?[count];
        for (int column = count - 1; column >= 0; column--)
        {
            (double[] values, means[column], double scale) = Standardized.Of(columns[column]);
            loadings[column] = Array.ConvertAll(Separate(values, column, series), loading => loading * scale);
            series[column] = values;
            bool isRandom = loadings[column][column] > 0 && !isKnown[column];
            fits[column] = isRandom ? new ArmaFit(values, chains) : null;
        }

        int firstShock = FirstShock(fits.Max(fit => fit?.Fitted.Ar.Length ?? 0), chains);
        ModelSource[] sources =
        [
            .. fits.Select(
                (fit, i) =>
                    fit is null
                        ? ModelSource.Unchanging(series[i])
                        : ModelSource.Of(fit, series[i], chains, firstShock, isCautious)
            ),
        ];
        return new SieveModel(sources, means, loadings, chains);
    }

    /// <summary>A cautious model of a series' ranks: standard normal, with their dependence.</summary>
    public static SieveModel OfRanks(ReadOnlySpan<double> values, ChainSet chains)
    {
        double[] scores = NormalScores.Of(values);
        var fit = new ArmaFit(scores, chains);
        ModelSource source = ModelSource.Of(fit, scores, chains, FirstShock(fit.Fitted.Ar.Length, chains), isCautious: true);
        return new SieveModel(
            [source with { Shocks = NormalGrid.Value }],
            [0],
            [
                [1],
            ],
            chains
        );
    }

    /// <summary>The steps that are thrown away before one chain.</summary>
    public int BurnInOf(int chain) => Chains.IsSingle ? BurnIn : Math.Min(BurnIn, MostLengthsOfBurnIn * Chains.Lengths[chain]);

    /// <summary>One series of each column, as the vector kernel would simulate it.</summary>
    /// <param name="seed">Fixes the draws.</param>
    /// <param name="purpose">What they are for.</param>
    /// <param name="number">The series' number.</param>
    /// <param name="chains">
    /// The rows wanted. With a source that is not random, they are the first of each chain of the data.
    /// </param>
    public double[][] Simulate(long seed, Purpose purpose, long number, ChainSet chains)
    {
        var stream = new RandomStream(seed, purpose, number);
        int rows = chains.Total;
        int shockRows = ShockRows;
        double[][] sources = Array.ConvertAll(Sources, _ => new double[rows]);
        for (int chain = chains.Count - 1; chain >= 0; chain--)
        {
            // The kernel draws in pairs.
            int burnIn = BurnInOf(chain);
            int length = chains.Lengths[chain];
            int[] draws = new int[(burnIn + length + 1) / 2 * 2];
            foreach (ref int draw in draws.AsSpan())
            {
                draw = stream.NextIndex(shockRows);
            }

            for (int source = 0; source < sources.Length; source++)
            {
                Span<double> values = sources[source].AsSpan(chains.RangeOf(chain));
                if (Sources[source].Fixed is not double[] known)
                {
                    Sources[source].Simulate(draws).AsSpan(burnIn, length).CopyTo(values);
                    continue;
                }

                // A path may be longer than the data.
                for (int row = 0; row < length; row++)
                {
                    values[row] = known[(Chains.StartOf(chain) + row) % known.Length];
                }
            }
        }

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

    /// <summary>
    /// Time, or a step at a known date, is a regressor that a new data set would have again. A response is not, however steadily
    /// it follows one.
    /// </summary>
    private static bool[] KnownColumns(IReadOnlyList<DataColumn> columns)
    {
        bool[] isKnown = [.. columns.Select(column => columns.Count > 1 && column.IsMonotone())];
        isKnown[0] &= !isKnown.Skip(1).Contains(true);
        return isKnown;
    }

    /// <summary>The first residuals of a chain lack a past and are left out, as long as two remain in the longest.</summary>
    private static int FirstShock(int order, ChainSet chains) => Math.Min(order, Math.Max(0, chains.Longest - 2));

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
