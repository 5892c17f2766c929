using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>
/// The rows of shocks for a few simulated data sets, drawn once and run through one tile of models after another.
/// </summary>
internal sealed unsafe class SharedShocks<TLanes>(JointModel model, Scratch scratch)
    where TLanes : unmanaged, ILanes<TLanes>
{
    /// <summary>
    /// Data sets advance in step, so that one's recursion fills the time that another waits for its square root.
    /// </summary>
    public const int Chunk = 4;

    // The values of one step: a vector for each data set.
    private const int Stride = Chunk * Lanes.Count;

    // By step, then data set: where the drawn row starts in a tile.
    private readonly int* _offsets = scratch.Take<int>((long)model.Steps * Chunk);

    // One chain after zeros that stand for its past.
    private readonly double* _series =
        scratch.Take<double>((long)(ArmaFit.MostOrder + LongestRun(model)) * Stride) + (ArmaFit.MostOrder * Stride);

    private readonly double* _segments = scratch.Take<double>(model.Cosines.Ends.Length * Stride);
    private readonly double* _variances = scratch.Take<double>(Stride);
    private readonly double* _lastShocks = scratch.Take<double>(Stride);

    public int Count { get; private set; }

    public void Draw(long firstReplicate, int count)
    {
        Count = count;
        int rows = model.ShockRows;
        for (int replicate = 0; replicate < count; replicate++)
        {
            var stream = new RandomStream(model.Seed, Purpose.Calibration, firstReplicate + replicate);
            for (int step = 0; step < model.Steps; step++)
            {
                _offsets[(step * Chunk) + replicate] = stream.NextIndex(rows) * Lanes.Count;
            }
        }
    }

    /// <summary>Writes a vector for each data set and each of its readings.</summary>
    public void Simulate(ModelTile tile, double* readings)
    {
        new Span<double>(_segments, model.Cosines.Ends.Length * Stride).Clear();
        int* offsets = _offsets;
        int segment = 0;
        for (int chain = 0; chain < model.Chains.Count; chain++)
        {
            int burnIn = model.BurnInOf(chain);
            int steps = burnIn + model.Chains.Lengths[chain];
            MakeShocks(tile, offsets, steps);
            AddPast(tile.Ar, steps);
            offsets += steps * Chunk;
            segment = AddToSegments(_series + (burnIn * Stride), chain, segment);
        }

        Project(readings);
    }

    private static int LongestRun(JointModel model) =>
        Enumerable.Range(0, model.Chains.Count).Max(chain => model.BurnInOf(chain) + model.Chains.Lengths[chain]);

    /// <summary>The steps of <see cref="ModelSource.Simulate"/> but for the autoregression, with a column in each lane.</summary>
    [MethodImpl(Lanes.Hot)]
    private void MakeShocks(ModelTile tile, int* offsets, int steps)
    {
        KernelChecks.Require(tile.Shocks.Rows == model.ShockRows);
        double* shocks = tile.Shocks.Start;
        TLanes alpha = TLanes.Load(tile.Alpha.Start);
        TLanes beta = TLanes.Load(tile.Beta.Start);
        TLanes omega = TLanes.Broadcast(1) - alpha - beta;
        TLanes ma = TLanes.Load(tile.Ma.Start);
        TLanes scale = TLanes.Load(tile.Scale.Start);
        double* variances = _variances;
        double* lastShocks = _lastShocks;
        new Span<double>(variances, Stride).Fill(1);
        new Span<double>(lastShocks, Stride).Clear();
        for (double* now = _series; now < _series + (steps * Stride); now += Stride)
        {
            for (int at = 0; at < Stride; at += Lanes.Count)
            {
                TLanes variance = TLanes.Load(variances + at);
                TLanes shock = TLanes.Load(shocks + *offsets++) * TLanes.Sqrt(variance);
                TLanes.Store(variances + at, omega + (alpha * shock * shock) + (beta * variance));
                TLanes.Store(now + at, scale * (shock - (ma * TLanes.Load(lastShocks + at))));
                TLanes.Store(lastShocks + at, shock);
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private void AddPast(Tile ar, int steps)
    {
        KernelChecks.Require(ar.Rows <= ArmaFit.MostOrder);
        double* nearest = ar.Start;
        double* farthest = ar.Row(ar.Rows - 1);
        nint reach = ar.Rows * Stride;
        double* end = _series + (steps * Stride);
        for (double* now = _series; now < end; now += 2 * Lanes.Count)
        {
            TLanes first = TLanes.Load(now);
            TLanes second = TLanes.Load(now + Lanes.Count);

            // The latest step comes last, since it has only just been stored.
            double* past = now - reach;
            for (double* lag = farthest; lag >= nearest; lag -= Lanes.Count, past += Stride)
            {
                TLanes coefficient = TLanes.Load(lag);
                first += coefficient * TLanes.Load(past);
                second += coefficient * TLanes.Load(past + Lanes.Count);
            }

            TLanes.Store(now, first);
            TLanes.Store(now + Lanes.Count, second);
        }
    }

    /// <returns>The segment that the next chain starts in, or the one before it.</returns>
    [MethodImpl(Lanes.Hot)]
    private int AddToSegments(double* values, int chain, int segment)
    {
        int[] ends = model.Cosines.Ends;
        int end = model.Chains.EndOf(chain);
        for (int row = model.Chains.StartOf(chain); row < end; row++, values += Stride)
        {
            segment += row == ends[segment] ? 1 : 0;
            double* sums = _segments + (segment * Stride);
            for (int at = 0; at < Stride; at += Lanes.Count)
            {
                TLanes.Store(sums + at, TLanes.Load(sums + at) + TLanes.Load(values + at));
            }
        }

        return segment;
    }

    private void Project(double* readings)
    {
        for (int reading = 0; reading < model.Readings; reading++)
        {
            for (int dataSet = 0; dataSet < Chunk; dataSet += 2)
            {
                double* target = readings + (((dataSet * model.Readings) + reading) * Lanes.Count);
                Weigh(
                    model.Weights[reading],
                    _segments + (dataSet * Lanes.Count),
                    target,
                    target + (model.Readings * Lanes.Count)
                );
            }
        }
    }

    [MethodImpl(Lanes.Hot)]
    private static void Weigh(double[] weights, double* sums, double* firstTarget, double* secondTarget)
    {
        TLanes first = default;
        TLanes second = default;
        foreach (double weight in weights)
        {
            TLanes factor = TLanes.Broadcast(weight);
            first += factor * TLanes.Load(sums);
            second += factor * TLanes.Load(sums + Lanes.Count);
            sums += Stride;
        }

        TLanes.Store(firstTarget, first);
        TLanes.Store(secondTarget, second);
    }
}
