namespace JabCluster.Soak;

/// <summary>Does one fault to the cluster, undoes it, and waits until the cluster has settled.</summary>
internal sealed class Saboteur(Cluster cluster, Journal journal)
{
    /// <param name="plan">The fault.</param>
    /// <param name="coordinator">The name of the silo that coordinates the long job, if one does.</param>
    public async Task<Fault> InflictAsync(FaultPlan plan, string? coordinator)
    {
        Silo victim = cluster.Silos.FirstOrDefault(silo => plan.AimsAtCoordinator && silo.Name == coordinator)
            ?? cluster.Silos[plan.Victim];
        Silo[] others = [.. cluster.Silos.Where(silo => silo != victim)];
        Silo[] peer = [others[plan.Peer]];

        double start = Clock.Now;
        Damage damage = await (
            plan.Kind switch
            {
                FaultKind.Kill => Task.FromResult(Kill(victim)),
                FaultKind.Terminate => TerminateAsync(victim),
                FaultKind.ShortFreeze or FaultKind.LongFreeze => FreezeAsync(victim),
                FaultKind.PostgresRestart => StopPostgresAsync(),
                FaultKind.RedisRestart => Task.FromResult(KillRedis(loseData: false)),
                FaultKind.RedisEmptied => Task.FromResult(KillRedis(loseData: true)),
                FaultKind.OneWayPair => CutAsync(Links(victim, peer, plan.Outbound)),
                FaultKind.CutPair => CutAsync(BothWays(victim, peer)),
                FaultKind.OneWaySilo => CutAsync(Links(victim, others, plan.Outbound)),
                FaultKind.CutSilo => CutAsync(BothWays(victim, others)),
            }
        );
        journal.Note($"{OptionNames.Of(plan.Kind)} for {plan.Seconds} s: {damage.What}; the long job is at {coordinator}");
        await Clock.SleepAsync(plan.Seconds);

        double end = Clock.Now;
        journal.Detail("The fault is undone");
        await damage.UndoAsync();
        double whole = await cluster.UntilSettledAsync();
        journal.Note($"  whole {whole - end:0.0} s after its end");
        return new Fault(plan.Kind, start, end, whole, damage.ExitSeconds);
    }

    private static (Silo From, Silo To)[] Links(Silo victim, Silo[] peers, bool outbound) =>
        [.. peers.Select(peer => outbound ? (victim, peer) : (peer, victim))];

    private static (Silo From, Silo To)[] BothWays(Silo victim, Silo[] peers) =>
        [.. Links(victim, peers, outbound: true), .. Links(victim, peers, outbound: false)];

    private static async Task<Damage> FreezeAsync(Silo victim)
    {
        await victim.FreezeAsync();
        return new Damage(victim.Name, victim.ThawAsync);
    }

    private Damage Kill(Silo victim)
    {
        victim.Kill();
        return new Damage(victim.Name, () => victim.StartAsync(cluster.Settings));
    }

    private async Task<Damage> TerminateAsync(Silo victim)
    {
        double seconds = await victim.TerminateAsync();
        return new Damage($"{victim.Name}, which exited in {seconds:0.0} s", () => victim.StartAsync(cluster.Settings), seconds);
    }

    private async Task<Damage> StopPostgresAsync()
    {
        await cluster.Postgres.StopAsync();
        return new Damage("stopped without a checkpoint", cluster.Postgres.ResumeAsync);
    }

    private Damage KillRedis(bool loseData)
    {
        cluster.Redis.Kill();
        if (loseData)
        {
            cluster.Redis.LoseData();
        }

        return new Damage("killed", cluster.Redis.StartAsync);
    }

    private async Task<Damage> CutAsync((Silo From, Silo To)[] links)
    {
        foreach ((Silo from, Silo to) in links)
        {
            await Network.CutAsync(from, to);
        }

        return new Damage(string.Join(", ", links.Select(link => $"{link.From.Name} to {link.To.Name}")), HealAsync);
    }

    private async Task HealAsync()
    {
        bool[] dropped = await Task.WhenAll(cluster.Silos.Select(Network.HealAsync));
        journal.Check(dropped.Contains(true), "The partition dropped no packet, so it tested nothing.");
    }

    private sealed record Damage(string What, Func<Task> UndoAsync, double? ExitSeconds = null);
}
