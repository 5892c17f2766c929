using System.Collections.Concurrent;

namespace JabCluster.Soak;

/// <summary>A probe every second, a short job every few seconds, and always one long job.</summary>
internal sealed class Workload(Cluster cluster, Recipes recipes, Journal journal)
{
    private const double ProbeEverySeconds = 1;
    private const double ShortEverySeconds = 8;
    private const double LongEverySeconds = 1;

    // Enough for new probes to go out while old ones hang, and few enough that a long outage leaves no flood behind it.
    private const int MostOpenProbes = 20;
    private const int MostOpenShort = 3;

    private readonly ConcurrentQueue<TrackedJob> _jobs = [];

    public IReadOnlyCollection<TrackedJob> Jobs => _jobs;

    public Pulse FinishedProbes { get; } = new();

    public string? LongJobCoordinator => _jobs.LastOrDefault(job => recipes.Long.Contains(job.Recipe))?.Latest?.Coordinator;

    /// <summary>Submits jobs until it is stopped, and then waits for them all.</summary>
    public async Task RunAsync(int seed, CancellationToken stop)
    {
        using var giveUp = new CancellationTokenSource();
        using CancellationTokenRegistration stopping = stop.Register(() =>
        {
            FinishedProbes.Stop();
            giveUp.CancelAfter(Clock.Patience);
        });
        var seeds = new Random(seed);
        IEnumerable<Order> probes = Order.Stream("probe", recipes.Probes, seeds.Next());
        IEnumerable<Order> shortJobs = Order.Stream(
            "short",
            recipes.Short,
            seeds.Next(),
            cancelledShare: 0.15,
            cancelWithinSeconds: 2
        );
        IEnumerable<Order> longJobs = Order.Stream(
            "long",
            recipes.Long,
            seeds.Next(),
            cancelledShare: 0.15,
            cancelWithinSeconds: 30
        );

        // Silos serve the youngest job first, so a second long job would hold the first still and pass for a stall.
        FinishedProbes.Start();
        await Task.WhenAll(
            SendAsync(probes, ProbeEverySeconds, MostOpenProbes),
            SendAsync(shortJobs, ShortEverySeconds, MostOpenShort),
            SendAsync(longJobs, LongEverySeconds, mostOpen: 1)
        );

        async Task SendAsync(IEnumerable<Order> orders, double everySeconds, int mostOpen)
        {
            List<Task> open = [];
            foreach (Order order in orders.TakeWhile(_ => !stop.IsCancellationRequested))
            {
                open.Add(ServeAsync(order, giveUp.Token));
                await Clock.SleepAsync(everySeconds, stop);
                open.RemoveAll(task => task.IsCompleted);
                if (open.Count >= mostOpen)
                {
                    await Task.WhenAny(open);
                }
            }

            await Task.WhenAll(open);
        }
    }

    private async Task ServeAsync(Order order, CancellationToken giveUp)
    {
        var customer = new Customer(cluster, order, journal);
        TrackedJob? job = null;
        try
        {
            job = await customer.SubmitAsync(giveUp);
            _jobs.Enqueue(job);
            if (recipes.Probes.Contains(order.Recipe))
            {
                await customer.FollowAsync(job, giveUp);
                FinishedProbes.Beat();
            }
            else
            {
                await Task.WhenAll(customer.FollowAsync(job, giveUp), customer.CheckKeysAsync(job, giveUp));
            }

            double still = job.Progress.Gaps.Max(gap => gap.Seconds);
            journal.Detail($"{job}: {job.End!.Status}; still for {still:0.0} s at most");
        }
        catch (Exception problem)
        {
            string reason = giveUp.IsCancellationRequested ? "It never ended." : $"{problem.GetType().Name}: {problem.Message}";
            journal.Fail(
                $"{job?.ToString() ?? "The submission"} with key {order.IdempotencyKey} of {order.Owner.Name}: {reason}"
            );
        }
    }
}
