namespace JabCluster.Soak;

/// <summary>A fault to come. The seed alone decides it, whatever the timing of the run.</summary>
/// <param name="Kind">What to do.</param>
/// <param name="Seconds">How long until it is undone.</param>
/// <param name="Victim">The silo that it hits, unless it aims at the coordinator.</param>
/// <param name="AimsAtCoordinator">It hits the silo that coordinates the long job.</param>
/// <param name="Peer">Which of the other two silos is the second of a pair.</param>
/// <param name="Outbound">A one-way fault loses what the victim sends, and otherwise what is sent to it.</param>
internal sealed record FaultPlan(FaultKind Kind, int Seconds, int Victim, bool AimsAtCoordinator, int Peer, bool Outbound)
{
    /// <summary>Deals the kinds like cards, so that each comes once before any comes twice.</summary>
    public static IEnumerable<FaultPlan> Deal(int seed, IReadOnlyList<FaultKind> kinds)
    {
        var random = new Random(seed);
        while (true)
        {
            FaultKind[] deck = [.. kinds];
            random.Shuffle(deck);
            foreach (FaultKind kind in deck)
            {
                (int shortest, int longest) = SecondsOf(kind);
                yield return new FaultPlan(
                    kind,
                    Seconds: random.Next(shortest, longest + 1),
                    Victim: random.Next(Cluster.Size),
                    AimsAtCoordinator: random.Next(2) == 0,
                    Peer: random.Next(Cluster.Size - 1),
                    Outbound: random.Next(2) == 0
                );
            }
        }
    }

    // A silent silo is evicted after about 6 s, and one without its store is not ready after 10 s. The ranges reach both sides.
    private static (int Shortest, int Longest) SecondsOf(FaultKind kind) =>
        kind switch
        {
            FaultKind.ShortFreeze => (1, 4),
            FaultKind.LongFreeze => (10, 20),
            FaultKind.Kill or FaultKind.Terminate => (0, 12),
            FaultKind.PostgresRestart or FaultKind.RedisRestart or FaultKind.RedisEmptied => (1, 15),
            FaultKind.OneWayPair or FaultKind.CutPair or FaultKind.OneWaySilo or FaultKind.CutSilo => (4, 20),
        };
}
