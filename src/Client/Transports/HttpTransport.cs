using System.Net;
using System.Net.Http.Headers;
using System.Security.Authentication;
using System.Text.Json;
using JabCluster.Contracts;
using JabCluster.Statistics;

namespace JabCluster.Client;

internal sealed class HttpTransport : ITransport, IDisposable
{
    private readonly HttpClient _http;
    private readonly Uri[] _addresses;
    private int _current;

    public HttpTransport(JabClientOptions options)
    {
        if (
            options.Addresses.Count == 0
            || options.Addresses.Any(address => address is not { IsAbsoluteUri: true, Scheme: "http" or "https" })
        )
        {
            throw new ArgumentException("The server's address must be a URL such as http://127.0.0.1:5080.");
        }

        string key = options.ApiKey?.Trim() ?? "";
        if (key.AsSpan().ContainsAnyExceptInRange('!', '~'))
        {
            throw new ArgumentException("An API key is printable ASCII without spaces.");
        }

        _addresses =
        [
            .. options.Addresses.Select(address => new Uri(
                address.GetComponents(UriComponents.SchemeAndServer | UriComponents.Path, UriFormat.UriEscaped).TrimEnd('/') + "/"
            )),
        ];
        HttpMessageHandler handler = options.HttpHandler
            ?? new SocketsHttpHandler
            {
                AllowAutoRedirect = false,
                PooledConnectionLifetime = TimeSpan.FromMinutes(2),
                UseProxy = !_addresses.All(address => address.IsLoopback),
            };
        _http = new HttpClient(handler, disposeHandler: options.HttpHandler is null) { Timeout = Timeout.InfiniteTimeSpan };
        _http.DefaultRequestHeaders.Authorization = key.Length == 0 ? null : new AuthenticationHeaderValue("Bearer", key);

        // A server tells the SDK of 0.1 by its sending neither this header nor Accept.
        _http.DefaultRequestHeaders.UserAgent.Add(
            new ProductInfoHeaderValue("JabCluster", typeof(HttpTransport).Assembly.GetName().Version!.ToString(3))
        );
    }

    public string Name => $"The server at {string.Join(" or ", _addresses.Select(address => address.ToString().TrimEnd('/')))}";

    public bool IsOutage(Exception problem) => problem is HttpRequestException or IOException;

    public Task<JobInfo> SubmitAsync(byte[] submission, string idempotencyKey, JobTags tags, CancellationToken cancellation) =>
        JsonAsync<JobInfo>(HttpMethod.Post, $"v1/jobs{Query(tags)}", cancellation, request =>
        {
            request.Content = new ByteArrayContent(submission)
            {
                Headers = { ContentType = new MediaTypeHeaderValue(Submission.MediaType) },
            };
            request.Headers.TryAddWithoutValidation("Idempotency-Key", idempotencyKey);

            // A large body waits for the server's leave, so that a refusal comes at once and is not lost in a broken connection.
            request.Headers.ExpectContinue = submission.Length > 1 << 16;
        });

    public Task<JobInfo> GetAsync(string id, CancellationToken cancellation) =>
        JsonAsync<JobInfo>(HttpMethod.Get, $"v1/jobs/{id}", cancellation);

    public IJobStream Watch(string id) => new EventStream(this, id);

    public async Task<string> ResultAsync(string id, bool detailed, CancellationToken cancellation) =>
        System.Text.Encoding.UTF8.GetString(
            await BytesAsync(HttpMethod.Get, $"v1/jobs/{id}/result{(detailed ? "?detailed=true" : "")}", cancellation)
                .ConfigureAwait(false)
        );

    public Task<byte[]> InputAsync(string id, CancellationToken cancellation) =>
        BytesAsync(HttpMethod.Get, $"v1/jobs/{id}/input", cancellation);

    public Task<JobInfo> CancelAsync(string id, CancellationToken cancellation) =>
        JsonAsync<JobInfo>(HttpMethod.Post, $"v1/jobs/{id}/cancel", cancellation);

    public Task DeleteAsync(string id, CancellationToken cancellation) =>
        BytesAsync(HttpMethod.Delete, $"v1/jobs/{id}", cancellation);

    public Task<JobPage> ListAsync(JobStatus? status, string? before, int limit, CancellationToken cancellation)
    {
        string ofStatus = status is JobStatus wanted ? $"&status={OptionNames.Of(wanted)}" : "";
        string fromJob = before is null ? "" : $"&before={Uri.EscapeDataString(before)}";
        return JsonAsync<JobPage>(HttpMethod.Get, $"v1/jobs?limit={limit}{ofStatus}{fromJob}", cancellation);
    }

    public Task<SiloList> SilosAsync(CancellationToken cancellation) =>
        JsonAsync<SiloList>(HttpMethod.Get, "v1/silos", cancellation);

    public void Dispose() => _http.Dispose();

    private static string Query(JobTags tags) =>
        tags == JobTags.None
            ? ""
            : $"?label={Uri.EscapeDataString(tags.Label ?? "")}&file={Uri.EscapeDataString(tags.File ?? "")}";

    private T Parse<T>(ReadOnlySpan<byte> json)
    {
        try
        {
            return JsonSerializer.Deserialize<T>(json, Strictly.Options) ?? throw new JsonException();
        }
        catch (JsonException problem)
        {
            throw new JabClusterException(
                Problem.Unexpected,
                $"{Name} did not answer as JabCluster does. Check the address.",
                problem
            );
        }
    }

    private async Task<T> JsonAsync<T>(
        HttpMethod method,
        string path,
        CancellationToken cancellation,
        Action<HttpRequestMessage>? prepare = null
    ) => Parse<T>(await BytesAsync(method, path, cancellation, prepare).ConfigureAwait(false));

    private async Task<byte[]> BytesAsync(
        HttpMethod method,
        string path,
        CancellationToken cancellation,
        Action<HttpRequestMessage>? prepare = null
    )
    {
        using HttpResponseMessage response = await SendAsync(
                method,
                path,
                HttpCompletionOption.ResponseContentRead,
                prepare,
                cancellation
            )
            .ConfigureAwait(false);
        return await response.Content.ReadAsByteArrayAsync(cancellation).ConfigureAwait(false);
    }

    private async Task<HttpResponseMessage> SendAsync(
        HttpMethod method,
        string path,
        HttpCompletionOption completion,
        Action<HttpRequestMessage>? prepare,
        CancellationToken cancellation
    )
    {
        int used = _current;
        using var request = new HttpRequestMessage(method, new Uri(_addresses[used], path));
        prepare?.Invoke(request);
        try
        {
            HttpResponseMessage response = await _http.SendAsync(request, completion, cancellation).ConfigureAwait(false);
            if (response.IsSuccessStatusCode)
            {
                return response;
            }

            using (response)
            {
                throw Refusal(
                    response.StatusCode,
                    await response.Content.ReadAsByteArrayAsync(cancellation).ConfigureAwait(false)
                );
            }
        }
        catch (HttpRequestException problem) when (problem.InnerException is AuthenticationException)
        {
            throw new JabClusterException(
                Problem.Unexpected,
                $"{Name} cannot be trusted over TLS: {problem.InnerException.Message}",
                problem
            );
        }
        catch (Exception problem) when (problem is not JabClusterException { Problem: not Problem.Unavailable })
        {
            MoveOnFrom(used);
            throw;
        }
    }

    private void MoveOnFrom(int used) => Interlocked.CompareExchange(ref _current, (used + 1) % _addresses.Length, used);

    private JabClusterException Refusal(HttpStatusCode status, byte[] body)
    {
        try
        {
            ProblemDetails details = JsonSerializer.Deserialize<ProblemDetails>(body, Strictly.Options)
                ?? throw new JsonException();
            Problem code = OptionNames.TryParse(details.Code, out Problem known) ? known : Problem.Unexpected;
            return new JabClusterException(
                new JobError(code, details.Detail)
                {
                    Reason = details.Reason,
                    Option = details.Option,
                    Template = details.Template,
                }
            );
        }
        catch (JsonException)
        {
            // Not the server's own answer: most likely a proxy's.
            Problem code = (int)status switch
            {
                502 or 503 or 504 => Problem.Unavailable,
                401 => Problem.Unauthorized,
                413 => Problem.TooLarge,
                _ => Problem.Unexpected,
            };
            return new JabClusterException(
                code,
                $"{Name} answered with status {(int)status}, not as JabCluster does. Check the address and any proxy."
            );
        }
    }

    private sealed record ProblemDetails(
        string Code,
        string Detail,
        string? Reason = null,
        string? Option = null,
        string? Template = null
    );

    private static class Strictly
    {
        public static readonly JsonSerializerOptions Options = new(JabJson.Options)
        {
            RespectRequiredConstructorParameters = true,
        };
    }

    /// <summary>
    /// Server-sent events. They are read by the line, since the watchdog needs the heartbeat comments that a parser hides.
    /// </summary>
    private sealed class EventStream(HttpTransport transport, string id) : IJobStream
    {
        private const string Data = "data: ";

        private HttpResponseMessage? _response;
        private StreamReader? _lines;
        private int _address;

        public async Task<JobInfo?> NextAsync(long sequence, CancellationToken cancellation)
        {
            try
            {
                StreamReader lines = _lines ??= await ConnectAsync(sequence, cancellation).ConfigureAwait(false);
                string? data = null;
                while (await lines.ReadLineAsync(cancellation).ConfigureAwait(false) is string line)
                {
                    // Only the blank line shows that an event arrived whole.
                    if (line.Length == 0)
                    {
                        return data is null ? null : transport.Parse<JobInfo>(System.Text.Encoding.UTF8.GetBytes(data));
                    }

                    data = line.StartsWith(Data, StringComparison.Ordinal) ? line[Data.Length..] : data;
                }

                throw new IOException("The event stream ended before the job did.");
            }
            catch when (_response is not null)
            {
                transport.MoveOnFrom(_address);
                Dispose();
                throw;
            }
        }

        public void Dispose()
        {
            _response?.Dispose();
            _lines?.Dispose();
            (_response, _lines) = (null, null);
        }

        private async Task<StreamReader> ConnectAsync(long sequence, CancellationToken cancellation)
        {
            _address = transport._current;
            _response = await transport
                .SendAsync(
                    HttpMethod.Get,
                    $"v1/jobs/{id}/events",
                    HttpCompletionOption.ResponseHeadersRead,
                    request => request.Headers.Add("Last-Event-ID", sequence < 0 ? [] : [$"{sequence}"]),
                    cancellation
                )
                .ConfigureAwait(false);
            return new StreamReader(await _response.Content.ReadAsStreamAsync(cancellation).ConfigureAwait(false));
        }
    }
}
