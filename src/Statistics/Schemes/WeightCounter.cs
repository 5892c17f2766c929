using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>Adds runs of tuples up to weights. A run marks only its two ends, and one running sum fills in the rest.</summary>
internal sealed class WeightCounter(int sampleSize)
{
    private readonly int[] _steps = new int[sampleSize + 1];
    private readonly double[] _weights = new double[sampleSize];

    /// <summary>Counts a run, which may wrap.</summary>
    [MethodImpl(Lanes.Inline)]
    public void Add(int start, int length)
    {
        int[] steps = _steps;
        int tuples = steps.Length - 1;
        int end = start + length;
        steps[start]++;
        if (end > tuples)
        {
            steps[0]++;
            end -= tuples;
        }

        steps[end]--;
    }

    /// <summary>The weights of the runs since the last call, in a buffer that the next call overwrites.</summary>
    public double[] Take()
    {
        int[] steps = _steps;
        double[] weights = _weights;
        int weight = 0;
        for (int tuple = 0; tuple < weights.Length; tuple++)
        {
            weight += steps[tuple];
            weights[tuple] = weight;
        }

        Array.Clear(steps);
        return weights;
    }
}
