namespace JabCluster.Grains;

/// <summary>Sweeps while the silo is a member of the cluster, and drains its worker before it leaves.</summary>
internal sealed class SweepAndDrain(Sweeper sweeper, Housekeeper housekeeper, StandIn standIn, SiloWorker worker)
    : ILifecycleParticipant<ISiloLifecycle>,
        ILifecycleObserver,
        IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private Task _sweeping = Task.CompletedTask;

    public void Participate(ISiloLifecycle lifecycle) =>
        lifecycle.Subscribe(nameof(SweepAndDrain), ServiceLifecycleStage.Last, this);

    public Task OnStart(CancellationToken cancellationToken = default)
    {
        CancellationToken stop = _stop.Token;
        _sweeping = Background.Run(() => sweeper.RunAsync(stop));

        // Each of its writes is one transaction, so a stop need not wait for it.
        Background.Run(() => housekeeper.RunAsync(stop)).Ignore();
        return Task.CompletedTask;
    }

    public async Task OnStop(CancellationToken cancellationToken = default)
    {
        await _stop.CancelAsync();
        await Task.WhenAll(_sweeping, worker.DrainAsync(), standIn.HandOverAsync(cancellationToken))
            .WaitAsync(cancellationToken)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
    }
}
