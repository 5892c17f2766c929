using System.Runtime.CompilerServices;

namespace JabCluster.Statistics;

/// <summary>The counter-based generator Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011). Words are packed low first.</summary>
internal static class Philox
{
    private const int Rounds = 10;
    private const uint FirstMultiplier = 0xD2511F53;
    private const uint SecondMultiplier = 0xCD9E8D57;
    private const uint FirstKeyStep = 0x9E3779B9;
    private const uint SecondKeyStep = 0xBB67AE85;

    public static (ulong Low, ulong High) Generate(ulong key, ulong counterLow, ulong counterHigh)
    {
        (uint key0, uint key1) = ((uint)key, (uint)(key >> 32));
        (uint word0, uint word1, uint word2, uint word3) = (
            (uint)counterLow,
            (uint)(counterLow >> 32),
            (uint)counterHigh,
            (uint)(counterHigh >> 32)
        );
        for (int round = 0; round < Rounds; round++, key0 += FirstKeyStep, key1 += SecondKeyStep)
        {
            ulong first = (ulong)FirstMultiplier * word0,
                second = (ulong)SecondMultiplier * word2;
            (word0, word1, word2, word3) = (
                (uint)(second >> 32) ^ word1 ^ key0,
                (uint)second,
                (uint)(first >> 32) ^ word3 ^ key1,
                (uint)first
            );
        }

        return (word0 | ((ulong)word1 << 32), word2 | ((ulong)word3 << 32));
    }

    /// <summary>
    /// The same function of one counter in each lane. A lane's high half holds rubbish until the end; no product reads it.
    /// </summary>
    [MethodImpl(Lanes.Hot)]
    public static void Generate<TLanes>(ulong key, in TLanes counterLow, ulong counterHigh, out TLanes low, out TLanes high)
        where TLanes : unmanaged, ILanes<TLanes>
    {
        TLanes key0 = Lanes.Bits<TLanes>(key),
            key1 = key0 >>> 32;
        TLanes word0 = counterLow,
            word1 = word0 >>> 32,
            word2 = Lanes.Bits<TLanes>(counterHigh),
            word3 = word2 >>> 32;
        for (int round = 0; round < Rounds; round++)
        {
            TLanes first = TLanes.MultiplyLowHalves(word0, Lanes.Bits<TLanes>(FirstMultiplier));
            TLanes second = TLanes.MultiplyLowHalves(word2, Lanes.Bits<TLanes>(SecondMultiplier));
            word0 = (second >>> 32) ^ (word1 ^ key0);
            word2 = (first >>> 32) ^ (word3 ^ key1);
            word1 = second;
            word3 = first;
            key0 = TLanes.AddIntegers(key0, Lanes.Bits<TLanes>(FirstKeyStep));
            key1 = TLanes.AddIntegers(key1, Lanes.Bits<TLanes>(SecondKeyStep));
        }

        TLanes lowHalf = Lanes.Bits<TLanes>(uint.MaxValue);
        low = (word0 & lowHalf) | (word1 << 32);
        high = (word2 & lowHalf) | (word3 << 32);
    }
}
