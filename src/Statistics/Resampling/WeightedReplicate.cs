using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

/// <summary>Evaluates one replicate after another from weights, in buffers of its own.</summary>
internal sealed class WeightedReplicate(Resampler source)
{
    private readonly BlockLayout _layout = source.Layout;
    private readonly int[] _steps = new int[source.Layout.SampleSize + 1];
    private readonly double[] _weights = new double[source.Layout.SampleSize];
    private readonly double[][] _influence = source.IsStudentized ? source.Statistic.NewInfluence() : [];
    private double[]? _masses;

    public double[] Values { get; } = new double[source.Components];

    /// <summary>τ*²/n₁; zero unless studentized.</summary>
    public double[] Variances { get; } = new double[source.Components];

    public static void DrawIndices(long seed, Purpose purpose, long replicate, int bound, Span<int> indices)
    {
        var stream = new RandomStream(seed, purpose, replicate);
        foreach (ref int index in indices)
        {
            index = stream.NextIndex(bound);
        }
    }

    public void FromBlocks(ReadOnlySpan<int> blocks)
    {
        int spacing = _layout.Spacing,
            length = _layout.BlockLength;
        foreach (int block in blocks)
        {
            BlockLayout.Mark(_steps, block * spacing, length);
        }

        EvaluateSteps();
        if (_influence.Length > 0)
        {
            source.Statistic.Influence(_weights, _influence);
        }

        for (int component = 0; component < _influence.Length; component++)
        {
            double sum = 0;
            foreach (int block in blocks)
            {
                int start = block * spacing,
                    inside = Math.Min(length, _weights.Length - start);
                double total =
                    Sums.Total(_influence[component].AsSpan(start, inside))
                    + Sums.Total(_influence[component].AsSpan(0, length - inside));
                sum += total * total;
            }

            // Lahiri (2.2), over n₁.
            Variances[component] = sum > 0 ? sum / _layout.ResampleRows / _layout.ResampleRows : 0;
        }
    }

    /// <summary>After each row, a new block starts with probability 1/ℓ (Politis and Romano 1994).</summary>
    public void FromStationaryBlocks(long replicate)
    {
        var stream = new RandomStream(source.Seed, Purpose.Blocks, replicate);
        for (int left = _layout.ResampleRows, length; left > 0; left -= length)
        {
            int start = stream.NextIndex(_layout.SampleSize);
            length = 1;
            while (length < left && stream.NextIndex(_layout.BlockLength) != 0)
            {
                length++;
            }

            BlockLayout.Mark(_steps, start, length);
        }

        EvaluateSteps();
    }

    /// <summary>
    /// Künsch (2.12), with each weight a wrapping sum of ℓ gamma variables. Their shapes total n/ℓ − 1, which makes the variance of a
    /// mean exactly that of circular blocks.
    /// </summary>
    public void FromRandomWeights(long replicate)
    {
        var random = new StreamRandom(new RandomStream(source.Seed, Purpose.Weights, replicate));
        double shape = (1.0 / _layout.BlockLength) - (1.0 / _layout.SampleSize);
        _masses ??= new double[_layout.SampleSize];
        Gamma.Samples(random, _masses, shape, 1);
        _layout.BlockMeans(_masses, _weights);
        foreach (ref double weight in _weights.AsSpan())
        {
            weight = Math.Max(weight, 0);
        }

        source.Statistic.Evaluate(_weights, Values);
    }

    private void EvaluateSteps()
    {
        BlockLayout.Accumulate(_steps, _weights);
        Array.Clear(_steps);
        source.Statistic.Evaluate(_weights, Values);
    }
}
