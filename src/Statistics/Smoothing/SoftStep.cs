using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>
/// A step from 0 to 1 spread over −1 ≤ u ≤ 1. Its slope, 315/512 · (3 − 11u²)(1 − u²)³, is a kernel of the fourth order: it has
/// no second moment, so smoothing a cdf with it errs as the fourth power of the width.
/// </summary>
internal static class SoftStep
{
    private const double Norm = 315.0 / 512;

    /// <param name="position">u; never NaN.</param>
    /// <param name="step">The step, less one half.</param>
    /// <param name="slope">Its derivative.</param>
    [MethodImpl(Lanes.Inline)]
    public static void At<TLanes>(TLanes position, out TLanes step, out TLanes slope)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes u = TLanes.Min(TLanes.Max(position, TLanes.Broadcast(-1)), TLanes.Broadcast(1));
        TLanes square = u * u;
        TLanes fourth = square * square;
        TLanes rest = TLanes.Broadcast(1) - square;
        TLanes low = TLanes.Broadcast(Norm * 3) - (TLanes.Broadcast(Norm * 20 / 3) * square);
        TLanes high =
            TLanes.Broadcast(Norm * 42 / 5)
            - (TLanes.Broadcast(Norm * 36 / 7) * square)
            + (TLanes.Broadcast(Norm * 11 / 9) * fourth);
        step = u * (low + (fourth * high));
        slope = (TLanes.Broadcast(Norm * 3) - (TLanes.Broadcast(Norm * 11) * square)) * rest * (rest * rest);
    }

    /// <summary>
    /// Whether the two have the same step, and no slope, in every lane. Most replicates are far from a tail's point.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public static bool AreBeyondOneEnd<TLanes>(TLanes one, TLanes other)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes end = TLanes.Broadcast(1);
        TLanes isBeyond =
            TLanes.Less(end, TLanes.Abs(one)) & TLanes.Less(end, TLanes.Abs(other)) & TLanes.Less(default, one * other);
        return TLanes.Signs(isBeyond) == (1u << Lanes.Count) - 1;
    }

    /// <summary>The kernel's Fourier transform, by the midpoint rule, which its flat ends make very accurate.</summary>
    public static double Transform(double turns)
    {
        const int Points = 256;
        double sum = 0;
        for (int point = 0; point < Points; point++)
        {
            double u = (point + 0.5) / Points;
            double rest = 1 - (u * u);
            sum += (3 - (11 * u * u)) * rest * rest * rest * UnitCircle.At(turns * u).Real;
        }

        return 2 * Norm * sum / Points;
    }
}
