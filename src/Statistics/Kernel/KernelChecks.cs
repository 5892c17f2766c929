using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>Assertions for the unsafe kernels, where a wrong size would otherwise give a wrong number in silence.</summary>
internal static class KernelChecks
{
    /// <summary>
    /// Whether the checks that cost time run too: canaries around scratch buffers, and the range of every drawn index.
    /// The test projects set the switch.
    /// </summary>
    public static bool AreThorough { get; } = AppContext.TryGetSwitch("JabCluster.ThoroughKernelChecks", out bool isOn) && isOn;

    /// <summary>It holds in every build, so it belongs at a kernel's entry and never in its loops.</summary>
    [MethodImpl(Lanes.Inline)]
    public static void Require(bool holds, [CallerArgumentExpression(nameof(holds))] string condition = "")
    {
        if (!holds)
        {
            Fail(condition);
        }
    }

    [DoesNotReturn]
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Fail(string condition) =>
        throw new InvalidOperationException($"A kernel's assertion failed, which is a fault in JabCluster: {condition}");
}
