namespace JabCluster.Statistics;

/// <summary>
/// The replicates behind a run's result, and the rows that each drew. They follow from the request, the data and the block
/// length, so they are drawn again as they are read, on the calling thread, and none is stored.
/// </summary>
public sealed class Draws
{
    private const int ReplicatesInBatch = 16 * PackSampler.Size;

    private readonly Analysis _analysis;
    private readonly Resampler _source;
    private long _count;

    /// <summary>Finds the draws of a run, whether it was done in this process or on a cluster.</summary>
    /// <param name="data">What the run was given.</param>
    /// <param name="request">What it was asked.</param>
    /// <param name="result">What it answered.</param>
    /// <param name="statistics">Statistics of your own that the request may name.</param>
    /// <exception cref="JabInputException">The result is not that of this request on these data.</exception>
    public Draws(DataSet data, RunRequest request, RunResult result, StatisticRegistry? statistics = null)
    {
        ArgumentNullException.ThrowIfNull(data);
        ArgumentNullException.ThrowIfNull(request);
        ArgumentNullException.ThrowIfNull(result);
        RunOptions.Check(request);
        _analysis = new Analysis(request, data, statistics);
        _count = result.Replicates;
        if (!Matches(request, result))
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                "This result does not come from this request and these data, so its draws cannot be found from them."
            );
        }

        // Whether replicates are studentized decides the size of a table, and so the way it is drawn from.
        _source =
            _analysis.Statistic is Drawdown
                ? _analysis.Resampler(result.BlockLength, resampleSize: result.Horizon)
                : new RunDesign(request, _analysis, result.BlockLength).Source;
    }

    internal Resampler Source => _source;

    /// <summary>For each replicate, the value of each of the result's estimates on it; NaN where that is undefined.</summary>
    /// <param name="cancellation">Stops the drawing.</param>
    public IEnumerable<double[]> Replicates(CancellationToken cancellation = default)
    {
        for (long first = 0; first < _count; first += ReplicatesInBatch)
        {
            var batch = new Batch(_source, first, (int)Math.Min(ReplicatesInBatch, _count - first), cancellation);
            foreach (double[] values in LaneWidths.Widest.Run(batch))
            {
                yield return values;
            }
        }
    }

    /// <summary>
    /// For each replicate, the rows that it drew, in order. They count from 1 in the data as given, burn-in included. For a
    /// statistic with lags, each is the first row of a tuple.
    /// </summary>
    /// <param name="cancellation">Stops the drawing.</param>
    /// <exception cref="JabInputException">The scheme draws no rows.</exception>
    public IEnumerable<int[]> Indices(CancellationToken cancellation = default)
    {
        RequireRows(_analysis.Scheme);
        return DrawRows(cancellation);
    }

    /// <summary>The first so many of the same draws.</summary>
    internal Draws First(long count)
    {
        var fewer = (Draws)MemberwiseClone();
        fewer._count = Math.Min(count, _count);
        return fewer;
    }

    internal static void RequireRows(ResamplingScheme scheme)
    {
        string? drawn = scheme.Form switch
        {
            ResampleForm.Blocks or ResampleForm.Runs => null,
            ResampleForm.Weights => "draws a weight for every row",
            ResampleForm.InfluenceBlocks => "resamples influence values",
            ResampleForm.Multipliers => "multiplies influence values",
            ResampleForm.Series => "simulates new series",
        };
        if (drawn is not null)
        {
            throw new JabInputException(
                InputFault.NotDefined,
                $"The {scheme.Name} scheme {drawn}, so it has no indices of rows. "
                    + $"Use {Mention.Scheme.Set("moving", "circular", "nonoverlapping", "stationary", "iid")}."
            );
        }
    }

    private bool Matches(RunRequest request, RunResult result)
    {
        Functional statistic = _analysis.Statistic;

        // Another machine's exponential or logarithm may round differently.
        bool Agrees(Estimate estimate, int component)
        {
            Component part = statistic.Components[component];
            return Math.Abs(estimate.Value - part.ToData(statistic.Estimate[component]))
                <= 1e-9 * (part.Scale + Math.Abs(estimate.Value));
        }

        return result.Seed == request.Seed
            && result.Statistic == request.Statistic
            && result.Scheme == (request.Scheme ?? Scheme.Moving)
            && result.Horizon == (statistic is Drawdown ? PathOptions.HorizonOf(request, _analysis) : null)
            && result.BlockLength >= 1
            && result.BlockLength <= _analysis.LongestBlock
            && result.Input.SequenceEqual(_analysis.Input)
            && result.Estimates.Count == statistic.Components.Count
            && result.Estimates.Select(Agrees).All(agrees => agrees);
    }

    private IEnumerable<int[]> DrawRows(CancellationToken cancellation)
    {
        // A resample of the rows' own numbers is the list of the rows that it drew.
        DataColumn[] numbers = [RowNumbers()];
        Func<long, Resample> draw = DrawnBlocks.Open(_source);
        for (long replicate = 0; replicate < _count; replicate++)
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<double> drawn = draw(replicate).Series(numbers)[0].Values.Span;
            int[] rows = new int[_source.Layout.ResampleRows];
            for (int position = 0; position < rows.Length; position++)
            {
                rows[position] = (int)drawn[position];
            }

            yield return rows;
        }
    }

    /// <summary>The row of the data as given on which each tuple starts.</summary>
    private DataColumn RowNumbers()
    {
        ChainSet chains = _analysis.Statistic.Chains;
        double[] numbers = new double[chains.Total];
        int passedOver = 0;
        for (int chain = 0; chain < chains.Count; chain++)
        {
            passedOver += _analysis.Start.Dropped[chain];
            for (int tuple = chains.StartOf(chain); tuple < chains.EndOf(chain); tuple++)
            {
                numbers[tuple] = passedOver + tuple + 1;
            }

            passedOver += _analysis.Statistic.Lag;
        }

        return new DataColumn("row", numbers) { BoundChains = chains };
    }

    private sealed class Batch(Resampler source, long first, int count, CancellationToken cancellation) : ILaneWork<double[][]>
    {
        public unsafe double[][] Run<TLanes>()
            where TLanes : unmanaged, ILanes<TLanes>
        {
            using var scratch = new Scratch();
            PackSampler sampler = source.OpenPacks<TLanes>(scratch, cancellation);
            double[][] replicates = new double[count][];
            for (int number = 0; number < count; number++)
            {
                int lane = number % PackSampler.Size;
                if (lane == 0)
                {
                    sampler.Draw(first + number, Math.Min(PackSampler.Size, count - number));
                }

                double[] values = replicates[number] = new double[source.Components];
                for (int component = 0; component < values.Length; component++)
                {
                    double scaled = sampler.Values[(component * PackSampler.Size) + lane];
                    values[component] = Analysis.Finite(source.Statistic.Components[component].ToData(scaled)) ?? double.NaN;
                }
            }

            return replicates;
        }
    }
}
