namespace JabCluster.Soak;

internal enum FaultKind
{
    Kill,
    Terminate,

    /// <summary>Too short for an eviction.</summary>
    ShortFreeze,
    LongFreeze,
    PostgresRestart,
    RedisRestart,
    RedisEmptied,

    /// <summary>Packets between two silos are lost in one direction.</summary>
    OneWayPair,
    CutPair,

    /// <summary>Packets between one silo and both others are lost in one direction. All still reach the stores.</summary>
    OneWaySilo,
    CutSilo,
}
