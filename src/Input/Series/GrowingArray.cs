using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>A column being read. Its spare room is never written to, so the system gives it no memory.</summary>
internal sealed class GrowingArray(long expected)
{
    private double[] _values = Allocate((expected * 5 / 4) + 16);

    public int Count { get; private set; }

    public Memory<double> Values => _values.AsMemory(0, Count);

    public void Add(double value)
    {
        if (Count == _values.Length)
        {
            double[] larger = Allocate(4L * Count);
            _values.CopyTo(larger, 0);
            _values = larger;
        }

        _values[Count++] = value;
    }

    private static double[] Allocate(long length) =>
        GC.AllocateUninitializedArray<double>((int)Math.Min(length, DataSet.MaxRows));
}
