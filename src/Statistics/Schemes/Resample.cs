using System.Runtime.InteropServices;

namespace JabCluster.Statistics;

/// <summary>One replicate's data. The scheme that drew it reuses its buffers, so it is valid until the next draw.</summary>
internal abstract class Resample
{
    /// <summary>How much each tuple of the data counts.</summary>
    public virtual ReadOnlySpan<double> Weights() => throw new NotSupportedException("A new series has no weights on the data.");

    /// <summary>The resample as a series, in order.</summary>
    public virtual IReadOnlyList<DataColumn> Series(IReadOnlyList<DataColumn> data) =>
        throw new NotSupportedException("Weights have no order.");
}

/// <summary>
/// Runs of consecutive tuples, one after another. A run that passes the end of the data goes on from their start.
/// </summary>
internal sealed class RunsResample(int sampleSize) : Resample
{
    private readonly List<(int Start, int Length)> _runs = [];
    private WeightCounter? _counter;
    private double[][]? _series;

    public void Clear() => _runs.Clear();

    public void Append(int start, int length) => _runs.Add((start, length));

    /// <summary>Appends a run that goes round its own chain as often as it needs to.</summary>
    public void AppendWithin(ChainSet chains, int start, int length)
    {
        int chain = chains.ChainAt(start);
        while (length > 0)
        {
            int beforeEnd = Math.Min(length, chains.EndOf(chain) - start);
            Append(start, beforeEnd);
            start = chains.StartOf(chain);
            length -= beforeEnd;
        }
    }

    public override ReadOnlySpan<double> Weights()
    {
        _counter ??= new WeightCounter(sampleSize);
        foreach ((int start, int length) in CollectionsMarshal.AsSpan(_runs))
        {
            _counter.Add(start, length);
        }

        return _counter.Take();
    }

    public override IReadOnlyList<DataColumn> Series(IReadOnlyList<DataColumn> data)
    {
        int rows = _runs.Sum(run => run.Length);
        if (_series is null || _series[0].Length != rows)
        {
            _series = [.. data.Select(_ => new double[rows])];
        }

        var columns = new DataColumn[data.Count];
        for (int column = 0; column < columns.Length; column++)
        {
            CopyRuns(data[column].Values.Span, _series[column]);
            columns[column] = new DataColumn(data[column].Name, _series[column]);
        }

        return columns;
    }

    private void CopyRuns(ReadOnlySpan<double> from, Span<double> to)
    {
        foreach ((int start, int length) in _runs)
        {
            int beforeEnd = Math.Min(length, sampleSize - start);
            from.Slice(start, beforeEnd).CopyTo(to);
            from[..(length - beforeEnd)].CopyTo(to[beforeEnd..]);
            to = to[length..];
        }
    }
}

/// <summary>Blocks of a layout's set, by number.</summary>
internal sealed class BlocksResample(BlockLayout layout) : Resample
{
    private readonly RunsResample _runs = new(layout.SampleSize);
    private WeightCounter? _counter;

    public int[] Blocks { get; } = new int[layout.BlocksPerResample];

    public override ReadOnlySpan<double> Weights()
    {
        _counter ??= new WeightCounter(layout.SampleSize);
        layout.Blocks.Weigh(Blocks, _counter);
        return _counter.Take();
    }

    public override IReadOnlyList<DataColumn> Series(IReadOnlyList<DataColumn> data)
    {
        layout.Blocks.Assemble(Blocks, _runs);
        return _runs.Series(data);
    }
}

internal sealed class WeightsResample(double[] weights) : Resample
{
    public override ReadOnlySpan<double> Weights() => weights;
}

/// <summary>A simulated series, with the data's columns.</summary>
internal sealed class SeriesResample(IReadOnlyList<DataColumn> series) : Resample
{
    public override IReadOnlyList<DataColumn> Series(IReadOnlyList<DataColumn> data) => series;
}
