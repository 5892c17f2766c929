namespace JabCluster.Statistics;

/// <summary>
/// What the models of all columns share. Each column has an autoregression of its own, and whole rows of their shocks are drawn
/// together, which keeps the columns as related as they are in the data. A long series is modelled by its batch means.
/// </summary>
internal sealed class JointModel
{
    private const int LeastBurnIn = 50;
    private const int TimesInBurnIn = 5;
    private const int MostLengthsOfBurnIn = 3;

    // The first residuals of a chain lack a past.
    private const int MostSkipped = 4;

    private readonly ChainSet _tuples;
    private readonly int _skipped;
    private readonly int _burnIn;

    /// <param name="tuples">The chains of the influence values.</param>
    /// <param name="freedom">How many cosines give a standard error.</param>
    /// <param name="autocorrelationTime">That of the slowest column, in tuples.</param>
    /// <param name="seed">The request's.</param>
    public JointModel(ChainSet tuples, int freedom, double autocorrelationTime, long seed)
    {
        _tuples = tuples;
        Seed = seed;
        Chains = Dependence.BatchMeans(new double[tuples.Total], tuples, out int batchLength).Chains;
        Cosines = new CosineError(Chains, freedom);
        double ofMean = Math.Sqrt((double)Cosines.Weights.Length / Chains.Total);
        Weights =
        [
            [.. Enumerable.Repeat(ofMean, Cosines.Ends.Length)],
            .. Cosines.Weights,
        ];
        _skipped = Math.Min(MostSkipped, (Chains.Shortest + 6) / 8);
        _burnIn = LeastBurnIn + (int)(TimesInBurnIn * autocorrelationTime / batchLength);
        Steps = Chains.Total + Enumerable.Range(0, Chains.Count).Sum(BurnInOf);
    }

    public long Seed { get; }

    /// <summary>The rows that are modelled.</summary>
    public ChainSet Chains { get; }

    public CosineError Cosines { get; }

    /// <summary>The numbers that sum up a simulated series: its mean, and then its cosines.</summary>
    public int Readings => Weights.Length;

    /// <summary>By reading, then segment. The mean over the length of the other readings is the studentized mean.</summary>
    public double[][] Weights { get; }

    /// <summary>The shocks in one simulated data set, with its burn-ins.</summary>
    public int Steps { get; }

    public int ShockRows => Chains.Total - (Chains.Count * _skipped);

    public int BurnInOf(int chain) => Math.Min(_burnIn, MostLengthsOfBurnIn * Chains.Lengths[chain]);

    /// <summary>Fits a model to each of up to eight series of influence values.</summary>
    public ModelTile Fit(IEnumerable<double[]> influences) => new([.. influences.Select(FitOne)]);

    public double SecondsOfSeries(CostModel costs) =>
        (costs.JointStep * Steps) + (costs.SharedValue * Cosines.Ends.Length * Cosines.Weights.Length);

    public (ModelSource Source, double Sd) FitOne(double[] influence)
    {
        double[] batches = Dependence.BatchMeans(influence, _tuples, out _).Values.ToArray();
        double sd = ModelSource.ToUnitVariance(batches);
        ModelSource source =
            sd > 0
                ? ModelSource.Of(new ArmaFit(batches, Chains), batches, Chains, _skipped, isCautious: true)
                : new ModelSource(new Arma([0]), null, new double[ShockRows]);
        return (source, sd);
    }
}
