namespace JabCluster.Statistics;

/// <summary>
/// The columns of a comparison with their statistic. Columns with the same values count as one rival, so that a copy changes no
/// answer. A rival is bound whenever it is needed and is not kept, which saves several copies of wide data.
/// </summary>
internal sealed class Contest
{
    // The block length and the degrees of freedom follow from this many differences.
    public const int SampledGains = 15;

    private const double LargestPlainRounding = 1e100;

    private readonly StatisticRegistry? _registry;
    private readonly int[] _columnOfRival;
    private readonly bool _isPlainMean;
    private readonly Score _ofBenchmark;
    private readonly Deferred<Analysis[]> _sample;

    public Contest(CompareRequest request, DataSet data, StatisticRegistry? registry)
    {
        Request = request;
        _registry = registry;
        Sign = CompareOptions.BetterOf(request) == Better.Higher ? 1 : -1;
        (DataSet entrants, BenchmarkColumn) = Entrants.Of(request, data);
        Start = StartCut.Of(new RunRequest { BurnIn = request.BurnIn, Period = request.Period }, entrants);

        int[] twins = Entrants.FirstTwins(Columns);
        _columnOfRival = [.. twins.Distinct()];
        RivalOfColumn = Array.ConvertAll(twins, first => Array.BinarySearch(_columnOfRival, first));
        Benchmark = RivalOfColumn[BenchmarkColumn];
        Challengers = [.. Enumerable.Range(0, Rivals).Where(rival => rival != Benchmark)];

        OfBenchmark = Analyse(request.Statistic, [Columns[BenchmarkColumn]]);
        RequireComparable(OfBenchmark);
        _isPlainMean = !IsRegistered && BoundStatistic.IsMean(request.Statistic) && request is { Period: null, Annualize: null };
        _ofBenchmark = ScoreOf(Benchmark);
        _sample = new(() => [.. SampledChallengers().Select(AnalyseDifference)]);
    }

    public CompareRequest Request { get; }

    /// <summary>1 if higher is better, and −1 if lower is.</summary>
    public int Sign { get; }

    public StartCut Start { get; }

    public IReadOnlyList<DataColumn> Columns => Start.Kept.Columns;

    public int BenchmarkColumn { get; }

    public int[] RivalOfColumn { get; }

    public int Rivals => _columnOfRival.Length;

    /// <summary>The benchmark's number among the rivals.</summary>
    public int Benchmark { get; }

    /// <summary>The other rivals.</summary>
    public int[] Challengers { get; }

    public Analysis OfBenchmark { get; }

    /// <summary>The chains of the statistic's tuples.</summary>
    public ChainSet Chains => OfBenchmark.Statistic.Chains;

    public bool FindsSet => CompareOptions.FindsSet(Request, Start.Kept.Rows, Columns.Count);

    /// <summary>Whether a difference is the mean of its influence values, or can only be treated as one.</summary>
    public bool IsLinear => IsRegistered || OfBenchmark.Statistic.Smooth?.Map.IsLinear == true;

    /// <summary>A few differences from the benchmark that vary, spread over the columns. It is empty if none varies.</summary>
    public IReadOnlyList<Analysis> Sample => _sample.Value;

    private bool IsRegistered => _registry?.Find(Request.Statistic.Trim()) is not null;

    public string NameOf(int rival) => Columns[_columnOfRival[rival]].Name;

    public Score ScoreOf(int rival)
    {
        DataColumn column = Columns[_columnOfRival[rival]];
        if (_isPlainMean)
        {
            // Binding would cost as much as thousands of replicates. It still refuses what is too large.
            double[] centred = column.Values.ToArray();
            var score = new Score(Sums.Centre(centred), centred);
            if (score.Rounding < LargestPlainRounding)
            {
                return score;
            }
        }

        return ScoreOf(Analyse(Request.Statistic, [column]).Statistic);
    }

    public Gain GainOf(int rival) => GainOf(ScoreOf(rival));

    public Gain GainOf(Score score) => Gain.Between(score, _ofBenchmark, Sign);

    /// <summary>What a run on the rival's difference from the benchmark would start from.</summary>
    public Analysis AnalyseDifference(int rival)
    {
        DataColumn own = Columns[_columnOfRival[rival]];
        DataColumn benchmark = Columns[BenchmarkColumn];
        if (IsRegistered)
        {
            DataSet linearized = Differences.Linearized(own, benchmark, GainOf(rival), Sign, Start.Kept, Chains);
            return new Analysis(new RunRequest { Seed = Request.Seed, Scheme = BlockScheme }, linearized, null);
        }

        (string statistic, DataColumn[] columns) = Differences.Of(Request.Statistic, own, benchmark);
        return Analyse(statistic, columns);
    }

    private Scheme? BlockScheme => Request.Calibrate == false ? Request.Scheme : null;

    private static Score ScoreOf(Functional statistic)
    {
        Component part = statistic.Components[0];
        double[] influence = statistic.IsFlat(0) ? new double[statistic.SampleSize] : [.. statistic.InfluenceValues[0]];
        foreach (ref double value in influence.AsSpan())
        {
            value *= part.Scale;
        }

        return new Score(part.ToData(statistic.Estimate[0]), influence);
    }

    private static void RequireComparable(Analysis analysis)
    {
        Functional statistic = analysis.Statistic;
        string? obstacle =
            analysis.Bound.IsTrend ? "a trend is not a statistic of one column alone"
            : statistic.Components.Count > 1 ? "it has several components"
            : statistic.InfluenceKind == InfluenceKind.Numerical ? "it has no influence function"
            : analysis.WhyNoInfluenceValues;
        if (obstacle is not null)
        {
            throw new JabInputException(
                InputFault.NotDefined,
                Mention.Statistic,
                $"Columns cannot be compared by '{analysis.Request.Statistic}': {obstacle}. "
                    + $"Use a smooth statistic of one column, such as mean, sd, sharpe or trimmed-mean:0.1."
            );
        }

        if (statistic.SampleSize < Dependence.LeastRows)
        {
            throw new JabInputException(
                InputFault.UnsuitableData,
                $"A comparison needs at least {Dependence.LeastRows + statistic.Lag} rows, "
                    + $"but the data have {analysis.Start.Kept.Rows}."
            );
        }
    }

    private Analysis Analyse(string statistic, DataColumn[] columns)
    {
        var run = new RunRequest
        {
            Statistic = statistic,
            Seed = Request.Seed,
            Scheme = BlockScheme,
            BurnIn = Request.BurnIn,
            Period = Request.Period,
            Annualize = Request.Annualize,
        };
        return Analysis.After(Start with { Kept = Start.Kept.With(columns) }, run, _registry);
    }

    private IEnumerable<int> SampledChallengers()
    {
        int count = Math.Min(SampledGains, Challengers.Length);
        bool Varies(int rival) => !GainOf(rival).IsFlat;
        int[] spread = [.. Enumerable.Range(0, count).Select(i => Challengers[i * Challengers.Length / count]).Where(Varies)];
        return spread.Length > 0 ? spread : Challengers.Where(Varies).Take(SampledGains);
    }
}
