using System.Diagnostics;
using System.Runtime.CompilerServices;
using JabCluster.Contracts;
using JabCluster.Statistics;

namespace JabCluster.Client;

/// <inheritdoc cref="IJabClient"/>
public sealed class JabClient : IJabClient, IDisposable
{
    /// <summary>The source of the span that a job's trace starts from; pass it to OpenTelemetry's <c>AddSource</c>.</summary>
    public const string ActivitySourceName = "JabCluster.Client";

    private const int PageSize = 100;
    private static readonly ActivitySource Source = new(ActivitySourceName);

    private readonly ITransport _transport;
    private readonly Retrier _retrier;
    private readonly JobTags _tags = JobTags.None;
    private readonly bool _isView;

    internal JabClient(ITransport transport, JabClientOptions options, TimeProvider time) =>
        (_transport, _retrier) = (transport, new Retrier(transport, options, time));

    private JabClient(JabClient viewed, JobTags tags) =>
        (_transport, _retrier, _tags, _isView) = (viewed._transport, viewed._retrier, tags, true);

    /// <summary>A client of the server at <paramref name="address"/>. It connects at the first call.</summary>
    public static JabClient OverHttp(Uri address, string? apiKey = null) =>
        OverHttp(new JabClientOptions { Addresses = { address }, ApiKey = apiKey });

    /// <summary>A client over HTTP. It connects at the first call.</summary>
    /// <exception cref="ArgumentException">
    /// There is no address, one is not http or https, or the key cannot go in a header.
    /// </exception>
    public static JabClient OverHttp(JabClientOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return new JabClient(new HttpTransport(options), options, TimeProvider.System);
    }

    /// <summary>A client over a connected Orleans client, which stays yours to stop.</summary>
    public static JabClient OverOrleans(IGrainFactory cluster, JabClientOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(cluster);
        return new JabClient(new OrleansTransport(cluster), options ?? new JabClientOptions(), TimeProvider.System);
    }

    /// <inheritdoc/>
    public async Task<JobResult> RunAsync(
        JobRequest request,
        DataSet? data,
        IProgress<JobInfo>? progress = null,
        CancellationToken cancellation = default
    )
    {
        // A submission under way is given a moment to return, since only its id lets the job be cancelled.
        cancellation.ThrowIfCancellationRequested();
        using var grace = new CancellationTokenSource();
        using CancellationTokenRegistration _ = cancellation.Register(() => grace.CancelAfter(TimeSpan.FromSeconds(3)));
        JobInfo job = await SubmitAsync(request, data, idempotencyKey: null, grace.Token).ConfigureAwait(false);
        try
        {
            await foreach (JobInfo change in WatchAsync(job.Id, cancellation).ConfigureAwait(false))
            {
                progress?.Report(change);
            }
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            using var brief = new CancellationTokenSource(TimeSpan.FromSeconds(5));
            await ((Task)CancelAsync(job.Id, brief.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            throw;
        }

        return await GetResultAsync(job.Id, detailed: false, cancellation).ConfigureAwait(false);
    }

    /// <inheritdoc/>
    public async Task<JobInfo> SubmitAsync(
        JobRequest request,
        DataSet? data,
        string? idempotencyKey = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(request);
        Submission.CheckKey(idempotencyKey);
        if (data is not null && DataSetFormat.ValueBytes(data) > Submission.MaxBytes)
        {
            throw new JabClusterException(
                Problem.TooLarge,
                $"The data set is over {Submission.MaxBytes:N0} bytes, the most that any server takes. Run it in the process."
            );
        }

        using Activity? span = Source.StartActivity("jab.submit", ActivityKind.Client);
        byte[] submission = Submission.Pack(Submission.WriteRequest(request), data is null ? [] : DataSetFormat.Write(data));

        // With a key of its own, even a submission whose answer was lost can be repeated.
        string key = idempotencyKey ?? Guid.NewGuid().ToString("N");
        JobInfo job = await _retrier
            .CallAsync(token => _transport.SubmitAsync(submission, key, _tags, token), cancellation, submission.Length)
            .ConfigureAwait(false);
        span?.SetTag("jab.job.id", job.Id);
        return job;
    }

    /// <inheritdoc/>
    public IJabClient WithLabel(string? label, string? file = null) => new JabClient(this, new JobTags(label, file).Checked());

    /// <inheritdoc/>
    public Task<JobInfo> GetAsync(string id, CancellationToken cancellation = default) =>
        _retrier.CallAsync(token => _transport.GetAsync(JobIds.Checked(id), token), cancellation);

    /// <inheritdoc/>
    public async IAsyncEnumerable<JobInfo> WatchAsync(
        string id,
        [EnumeratorCancellation] CancellationToken cancellation = default
    )
    {
        using IJobStream stream = _transport.Watch(JobIds.Checked(id));
        for (long seen = -1; ; )
        {
            JobInfo? job = await _retrier.CallAsync(token => stream.NextAsync(seen, token), cancellation).ConfigureAwait(false);
            if (job is not null && (job.Sequence > seen || job.IsFinished))
            {
                yield return job;
                if (job.IsFinished)
                {
                    yield break;
                }

                seen = job.Sequence;
            }
        }
    }

    /// <inheritdoc/>
    public async Task<JobResult> GetResultAsync(string id, bool detailed = false, CancellationToken cancellation = default)
    {
        string json = await _retrier
            .CallAsync(token => _transport.ResultAsync(JobIds.Checked(id), detailed, token), cancellation)
            .ConfigureAwait(false);
        return JabJson.ReadResult(Vocabulary.ThisRelease.Fit(json));
    }

    /// <inheritdoc/>
    public async Task<JobInput> GetInputAsync(string id, CancellationToken cancellation = default) =>
        Submission.Unpack(
            await _retrier
                .CallAsync(token => _transport.InputAsync(JobIds.Checked(id), token), cancellation)
                .ConfigureAwait(false)
        );

    /// <inheritdoc/>
    public Task<JobInfo> CancelAsync(string id, CancellationToken cancellation = default) =>
        _retrier.CallAsync(token => _transport.CancelAsync(JobIds.Checked(id), token), cancellation);

    /// <inheritdoc/>
    public async Task DeleteAsync(string id, CancellationToken cancellation = default)
    {
        int attempts = 0;
        try
        {
            await _retrier
                .CallAsync(
                    async token =>
                    {
                        attempts++;
                        await _transport.DeleteAsync(JobIds.Checked(id), token).ConfigureAwait(false);
                        return true;
                    },
                    cancellation
                )
                .ConfigureAwait(false);
        }
        catch (JabClusterException problem) when (problem.Problem == Problem.NotFound && attempts > 1)
        {
            // An earlier attempt worked, and its answer was lost.
        }
    }

    /// <inheritdoc/>
    public async IAsyncEnumerable<JobInfo> ListAsync(
        JobStatus? status = null,
        [EnumeratorCancellation] CancellationToken cancellation = default
    )
    {
        string? before = null;
        do
        {
            JobPage page = await _retrier
                .CallAsync(token => _transport.ListAsync(status, before, PageSize, token), cancellation)
                .ConfigureAwait(false);
            foreach (JobInfo job in page.Jobs)
            {
                yield return job;
            }

            before = page.Next;
        } while (before is not null);
    }

    /// <inheritdoc/>
    public async Task<IReadOnlyList<SiloInfo>> ListSilosAsync(CancellationToken cancellation = default) =>
        (await _retrier.CallAsync(_transport.SilosAsync, cancellation).ConfigureAwait(false)).Silos;

    /// <summary>Closes its HTTP connections. Jobs go on.</summary>
    public void Dispose()
    {
        if (!_isView)
        {
            (_transport as IDisposable)?.Dispose();
        }
    }
}
