using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace JabCluster.Statistics;

/// <summary>The vector width that the kernels run at. Every width gives the same bits.</summary>
internal enum LaneWidth
{
    Scalar,
    Bits128,
    Bits256,
    Bits512,
}

/// <summary>Work that can run at any width.</summary>
internal interface ILaneWork<out TResult>
{
    TResult Run<TLanes>()
        where TLanes : unmanaged, ILanes<TLanes>;
}

internal static class LaneWidths
{
    /// <summary>The widest that this machine runs; all narrower ones run too.</summary>
    public static LaneWidth Widest { get; } =
        Vector512.IsHardwareAccelerated && Avx512F.IsSupported ? LaneWidth.Bits512
        : Avx2.IsSupported ? LaneWidth.Bits256
        : Vector128.IsHardwareAccelerated ? LaneWidth.Bits128
        : LaneWidth.Scalar;

    public static TResult Run<TResult>(this LaneWidth width, ILaneWork<TResult> work) =>
        width switch
        {
            LaneWidth.Bits512 => work.Run<Lanes512>(),
            LaneWidth.Bits256 => work.Run<Twice<Lanes256>>(),
            LaneWidth.Bits128 => work.Run<Fourfold<Lanes128>>(),
            LaneWidth.Scalar => work.Run<Fourfold<ScalarLanes>>(),
        };
}
