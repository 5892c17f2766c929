namespace JabCluster.Soak;

/// <summary>One machine of the cluster: its address, its log, and the silo process that now runs on it.</summary>
internal sealed class Silo(int number, Journal journal) : IDisposable
{
    private const double PollSeconds = 0.5;
    private static readonly TimeSpan AnswerLimit = TimeSpan.FromSeconds(2);

    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = AnswerLimit };
    private volatile ChildProcess? _process;

    public string Name { get; } = $"silo-{number}";

    public string Address { get; } = Network.AddressOf(number);

    public Uri Url => new($"http://{Address}:8080");

    /// <summary>All its processes append to it.</summary>
    public string LogFile => Path.Combine(journal.Folder, $"{Name}.log");

    /// <summary>Answers of /health/live, from a process's first until it is told to stop or is frozen.</summary>
    public Pulse Liveness { get; } = new();

    public bool IsRunning => _process is { HasExited: false };

    public async Task StartAsync(IReadOnlyDictionary<string, string> settings)
    {
        // Both sh and ip replace themselves with their command, so signals reach the silo itself.
        const string Script = """exec ip netns exec "$0" "$1" >>"$2" 2>&1""";
        _process = new ChildProcess(
            Programs.Find("sh"),
            ["-c", Script, Name, Programs.Built("PacedSilo", "JabCluster.PacedSilo"), LogFile],
            new Dictionary<string, string>(settings)
            {
                ["ASPNETCORE_URLS"] = Url.ToString(),
                ["Jab__Cluster__SiloName"] = Name,
                ["Jab__Cluster__AdvertisedIp"] = Address,
            }
        );
        await Clock.UntilAsync(async () => await AnswersAsync("live") || !IsRunning, $"{Name} starts");
        Assert.True(IsRunning, $"{Name} exited while it started.");
        Liveness.Start();
    }

    public Task<bool> IsReadyAsync() => AnswersAsync("ready");

    public void Kill()
    {
        Liveness.Stop();
        Interlocked.Exchange(ref _process, null)?.Dispose();
    }

    /// <returns>The seconds from SIGTERM to its exit.</returns>
    public async Task<double> TerminateAsync()
    {
        Liveness.Stop();
        using ChildProcess process = Interlocked.Exchange(ref _process, null)!;
        double signalled = Clock.Now;
        await process.SignalAsync("TERM");
        await Clock.UntilAsync(() => Task.FromResult(process.HasExited), $"{Name} exits on SIGTERM", everySeconds: 0.05);
        int status = await process.ExitAsync();
        journal.Check(status == 0, $"{Name} exited on SIGTERM with status {status}.");
        return Clock.Now - signalled;
    }

    public Task FreezeAsync()
    {
        Liveness.Stop();
        return _process!.SignalAsync("STOP");
    }

    public async Task ThawAsync()
    {
        await _process!.SignalAsync("CONT");
        Liveness.Start();
    }

    /// <summary>Takes its pulse, and notices if it exits unasked.</summary>
    public async Task WatchAsync(CancellationToken stop)
    {
        while (!stop.IsCancellationRequested)
        {
            // Whoever asks a process to end takes it out of the field first.
            if (_process is { HasExited: true } gone && Interlocked.CompareExchange(ref _process, null, gone) == gone)
            {
                journal.Fail($"{Name} exited unasked with status {await gone.ExitAsync()}.");
            }

            if (await AnswersAsync("live"))
            {
                Liveness.Beat();
            }

            await Clock.SleepAsync(PollSeconds, stop);
        }
    }

    public void Dispose()
    {
        Kill();
        _http.Dispose();
    }

    private async Task<bool> AnswersAsync(string probe)
    {
        try
        {
            using HttpResponseMessage response = await _http.GetAsync(new Uri(Url, $"health/{probe}"));
            return response.IsSuccessStatusCode;
        }
        catch (Exception problem) when (problem is HttpRequestException or OperationCanceledException)
        {
            return false;
        }
    }
}
