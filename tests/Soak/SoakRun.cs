namespace JabCluster.Soak;

/// <summary>Jobs and faults for some minutes, then the checks and the figures.</summary>
internal static class SoakRun
{
    // A shard computes for some hundredths of a second, so this keeps the three threads to about a tenth of a core.
    private const double PaceSeconds = 0.4;
    private const double FaultEverySeconds = 40;
    private const double CalmSeconds = Fault.AftermathSeconds + 5;

    // New silos spend their first jobs compiling, which is no stall.
    private const double WarmUpSeconds = 30;

    public static async Task RunAsync(Options options, Journal journal)
    {
        journal.Note($"Seed {options.Seed}, {options.Minutes} minutes");
        var recipes = new Recipes(options.Seed);
        foreach (Recipe recipe in recipes.Probes.Concat(recipes.Short).Concat(recipes.Long))
        {
            journal.Detail($"{recipe.Shards} shards: {JabJson.Write(recipe.Request)}");
        }

        await using Cluster cluster = await Cluster.StartAsync(PaceSeconds, journal);
        var load = new Workload(cluster, recipes, journal);
        using var stop = new CancellationTokenSource();
        Task loading = load.RunAsync(options.Seed, stop.Token);
        double warm = Clock.Now + WarmUpSeconds;
        List<Fault> faults = [];
        try
        {
            await InflictFaultsAsync(options, new Saboteur(cluster, journal), load, faults);
            await stop.CancelAsync();
            cluster.StopPacing();
            await loading;

            journal.Note("Reading every job again from every silo");
            await cluster.UntilWholeAsync();
            await new Audit(cluster, load.Jobs, journal).RunAsync();
        }
        finally
        {
            await stop.CancelAsync();
            Figures.Print(journal, cluster, load, faults, warm);
        }
    }

    private static async Task InflictFaultsAsync(Options options, Saboteur saboteur, Workload load, List<Fault> faults)
    {
        double end = Clock.Now + (options.Minutes * 60);
        await Clock.SleepAsync(WarmUpSeconds + CalmSeconds);
        foreach (FaultPlan plan in FaultPlan.Deal(options.Seed, options.Faults).TakeWhile(_ => Clock.Now < end))
        {
            Fault fault = await saboteur.InflictAsync(plan, load.LongJobCoordinator);
            faults.Add(fault);
            double nextDue = Math.Min(fault.Start + FaultEverySeconds, end);
            await Clock.SleepAsync(Math.Max(fault.Whole + CalmSeconds, nextDue) - Clock.Now);
        }
    }
}
