using CsCheck;
using JabCluster.Grains;
using Microsoft.Extensions.Time.Testing;

namespace JabCluster.Cluster.Tests;

public sealed class ShardLedgerTests
{
    private readonly FakeTimeProvider _time = new();
    private readonly List<RetryReason> _retries = [];

    private enum Mishap
    {
        None,
        ReplyLost,
        ReportRepeated,
        SiloRestarts,
        SiloStalls,
        LongSilence,
    }

    [Fact]
    public void Every_shard_arrives_once_whatever_is_lost_repeated_or_late() =>
        Gen.Select(Gen.Int[1, 200], Gen.Select(Gen.Int[0, 2], Gen.Enum<Mishap>()).Array[0, 150])
            .Sample(
                (shards, steps) =>
                {
                    var time = new FakeTimeProvider();
                    var ledger = new ShardLedger(time, _ => { });
                    ledger.BeginRound(0, shards, 0, [1]);
                    HashSet<long>[] held =
                    [
                        [],
                        [],
                        [],
                    ];
                    List<long> arrived = [];
                    IEnumerable<(int, Mishap)> calm = Enumerable.Range(0, 600).Select(step => (step % 3, Mishap.None));
                    foreach ((int silo, Mishap mishap) in steps.Concat(calm).TakeWhile(_ => arrived.Count < shards))
                    {
                        long[] done = mishap == Mishap.SiloStalls ? [] : [.. held[silo].OrderDescending().Take(2)];
                        WorkReport report = Report($"silo-{silo}", capacity: 5, done, [.. held[silo].Except(done)]);
                        WorkOrder order = ledger.Exchange(report);
                        _ = mishap == Mishap.ReportRepeated ? ledger.Exchange(report) : null;
                        if (mishap != Mishap.ReplyLost)
                        {
                            held[silo] =
                                mishap == Mishap.SiloRestarts ? [] : [.. report.Holding.Except(order.Revoked), .. order.Granted];
                        }

                        time.Advance(TimeSpan.FromSeconds(mishap == Mishap.LongSilence ? 40 : 0));
                        ledger.DropLost(_ => false);
                        arrived.AddRange(ledger.TakeArrivals().Select(arrival => arrival.Shard));
                        ledger.Advance(arrived.Order().TakeWhile((shard, position) => shard == position).Count());
                    }

                    Assert.Equal(Enumerable.Range(0, shards).Select(shard => (long)shard), arrived.Order());
                },
                seed: "0000000000b2",
                iter: 500,
                threads: 1
            );

    [Fact]
    public void A_silent_silos_shards_go_to_another_and_its_late_tally_still_counts_once()
    {
        ShardLedger ledger = Ledger(shards: 1);
        Assert.Equal([0], ledger.Exchange(Report("a", 2)).Granted);
        _time.Advance(ShardLedger.MaxSilence);
        Assert.Empty(ledger.Exchange(Report("b", 2)).Granted);

        _time.Advance(TimeSpan.FromTicks(1));
        Assert.Equal(["b"], ledger.DropLost(_ => false));
        Assert.Equal(["b"], ledger.TakeWaiting());
        Assert.Equal([0], ledger.Exchange(Report("b", 2)).Granted);
        ledger.Exchange(Report("a", 2, finished: [0]));

        Assert.Equal([0], ledger.Exchange(Report("b", 2, holding: [0])).Revoked);
        Assert.Equal("a", Assert.Single(ledger.TakeArrivals()).Silo);
        Assert.Equal([RetryReason.Lost], _retries);
    }

    [Fact]
    public void Shards_are_not_issued_far_past_one_that_is_missing()
    {
        ShardLedger ledger = Ledger(shards: 1_000_000);
        ledger.Exchange(Report("stuck", 1));
        long[] granted = [];
        do
        {
            granted = ledger.Exchange(Report("busy", 4, finished: granted)).Granted;
        } while (granted.Length > 0);

        // Three seconds of two threads at 0.1 s a shard.
        Assert.InRange(ledger.TakeArrivals().Count, 55, 60);
    }

    [Fact]
    public void A_rounds_description_goes_to_each_silo_once_and_an_old_rounds_tallies_are_ignored()
    {
        ShardLedger ledger = Ledger(shards: 10);
        ledger.Exchange(Report("a", 1));
        ledger.BeginRound(1, 10, 0, [2]);

        WorkOrder first = ledger.Exchange(Report("a", 1, finished: [0]));
        Assert.Empty(ledger.TakeArrivals());
        WorkOrder second = ledger.Exchange(Report("a", 1, finished: first.Granted) with { Round = WorkOrder.KeyOf(1, [2]) });

        Assert.Equal([2], first.Description);
        Assert.Null(second.Description);
        Assert.Single(ledger.TakeArrivals());
    }

    private static WorkReport Report(string silo, int capacity, long[]? finished = null, long[]? holding = null) =>
        new()
        {
            Address = silo,
            Name = silo,
            Threads = 1,
            Round = WorkOrder.KeyOf(0, [1]),
            Capacity = capacity,
            Finished = Array.ConvertAll(finished ?? [], shard => new ShardOutcome(shard, 0.1, [0])),
            Holding = holding ?? [],
        };

    private ShardLedger Ledger(long shards)
    {
        var ledger = new ShardLedger(_time, _retries.Add);
        ledger.BeginRound(0, shards, 0, [1]);
        return ledger;
    }
}
