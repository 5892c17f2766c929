using System.Net;
using System.Net.ServerSentEvents;
using System.Text.Json;

namespace JabCluster.Cluster.Tests;

/// <summary>The routes as a program without the SDK meets them, on a server without keys.</summary>
public sealed class HttpApiTests(LocalServer server) : IClassFixture<LocalServer>
{
    private const string Series = "[3.1,2.7,3.9,4.4,3.6,2.2,1.9,2.8,3.3,4.1,4.8,3.7,2.9,2.4,3.0,3.5]";
    private const string Job = $$"""{"request":{"replicates":2000,"blockLength":2},"data":{{Series}}}""";

    private readonly HttpClient _http = server.Http;

    [Theory]
    [InlineData("/v1/jobs", """{"request": {"kind": "each"}, "data": {"a": [1, 3, 2], "b": [5, 4]}}""")]
    [InlineData("""/v1/files/jobs?by=name&request={"kind":"each"}""", "name,x\na,1\nb,5\na,3\nb,4\na,2\n")]
    public async Task Series_of_unlike_lengths_arrive_as_JSON_or_as_a_long_table(string route, string body)
    {
        using HttpResponseMessage accepted = await _http.PostAsync(route, new StringContent(body));
        string id = (await JsonAsync(accepted)).GetProperty("id").GetString()!;
        await server.Client.EndAsync(id);

        var result = (EachResult)await server.Client.GetResultAsync(id);
        Assert.Equal([("a", 2), ("b", 4.5)], result.Series.Select(series => (series.Name, series.Estimates[0].Value)));
        Assert.Contains("lowest first", await _http.GetStringAsync($"/v1/jobs/{id}/report"), StringComparison.Ordinal);
    }

    [Fact]
    public async Task Columns_keep_their_order_and_the_result_is_the_commands_JSON()
    {
        double[] b = JsonSerializer.Deserialize<double[]>(Series)!,
            a = [.. b.Reverse().Select(value => value + 1)];
        var request = new RunRequest { Statistic = "ratio", Replicates = 2000 };
        string body = $$"""
            {
              "data": { "b": {{Series}}, "a": {{JsonSerializer.Serialize(a)}} },
              "time": { "name": "t", "values": {{Series}} },
              "request": { "statistic": "ratio", "replicates": 2000 }
            }
            """;

        using HttpResponseMessage accepted = await _http.PostAsync("/v1/jobs", new StringContent(body));
        string id = (await JsonAsync(accepted)).GetProperty("id").GetString()!;
        await server.Client.EndAsync(id);
        string text = await _http.GetStringAsync($"{accepted.Headers.Location}/result");

        Assert.Equal(HttpStatusCode.Accepted, accepted.StatusCode);
        Assert.Equal(JabJson.Write(JabJson.ReadResult(text)) + "\n", text);
        Assert.Equal(Jobs.InProcess(request, new DataSet([new("b", b), new("a", a)])), Jobs.Bytes(JabJson.ReadResult(text)));
        Assert.Equal("t", (await server.Client.GetInputAsync(id)).Data!.Time!.Name);
    }

    [Theory]
    [InlineData("[9,7]", "1")]
    [InlineData("""[{"name":"<a>","rows":9},{"rows":7}]""", "<a>")]
    public async Task JSON_carries_chains_and_the_times_of_a_trend(string chains, string firstName)
    {
        double[] values = JsonSerializer.Deserialize<double[]>(Series)!;
        double[] years = [.. Enumerable.Range(0, values.Length).Select(row => 1990.0 + (row % 9 * 2))];
        var request = new RunRequest
        {
            Statistic = "trend",
            Replicates = 500,
            BlockLength = 2,
        };
        string body = $$"""
            {
              "chains": {{chains}}, "data": {{Series}},
              "time": { "name": "year", "values": {{JsonSerializer.Serialize(years)}} },
              "request": { "statistic": "trend", "replicates": 500, "blockLength": 2 }
            }
            """;

        using HttpResponseMessage accepted = await _http.PostAsync("/v1/jobs", new StringContent(body));
        string id = (await server.Client.EndAsync((await JsonAsync(accepted)).GetProperty("id").GetString()!)).Id;

        DataSet same = new DataSet([new("x", values)], time: new TimeAxis("year", years, IsDate: false)).WithChains([
            new(firstName, 9),
            new("2", 7),
        ]);
        Assert.Equal(Jobs.InProcess(request, same), Jobs.Bytes(await server.Client.GetResultAsync(id)));
    }

    [Theory]
    [InlineData("""{"data":[1,2,3],"chains":[1,1]}""", 422, "2 rows in all")]
    [InlineData("""{"data":[1,2,3],"chains":[3,0]}""", 422, "at least one row")]
    [InlineData("""{"data":[1,2,3],"chains":2}""", 422, "lists the lengths")]
    [InlineData("""{"data":[[1,2],[3,4]]}""", 422, "give their lengths as \"chains\"")]
    [InlineData("""{"chains":[1,1]}""", 422, "which is missing")]
    [InlineData("""{"request":{"burnIn":"10"},"data":[1,2]}""", 422, "a whole number or \"auto\"")]
    [InlineData("", 400, "not valid JSON")]
    [InlineData("""{"data":[1,2,NaN]}""", 400, "line 1, byte 14")]
    [InlineData("""{"data":[1,2,3]} {}""", 400, "not valid JSON")]
    [InlineData("""{"data":[1,2""", 400, "not valid JSON")]
    [InlineData("[1,2,3]", 422, "must be a JSON object")]
    [InlineData("""{"data":{"x":[1,null,3]}}""", 422, "Column 'x', row 2 is null")]
    [InlineData("""{"data":{"x":[1,"2"]}}""", 422, "row 2 is not a number")]
    [InlineData("""{"data":{"x":[1,1e999]}}""", 422, "row 2")]
    [InlineData("""{"data":{"x":[1,2],"y":[1]}}""", 422, "equally long")]
    [InlineData("""{"data":{"x":[1,2],"x":[1,2]}}""", 422, "used twice")]
    [InlineData("""{"data":[1],"data":[2]}""", 422, "twice")]
    [InlineData("""{"data":{}}""", 422, "columns")]
    [InlineData("""{"statistic":"mean","data":[1,2]}""", 422, "options go inside")]
    [InlineData("""{"request":{"replicats":5},"data":[1,2]}""", 422, "replicats")]
    [InlineData("""{"request":{"kind":"dance"},"data":[1,2]}""", 422, "dance")]
    [InlineData("""{"request":{"scheme":"square"},"data":[1,2]}""", 422, "circular")]
    [InlineData("""{"request":{"statistic":null},"data":[1,2]}""", 422, "statistic")]
    [InlineData($$"""{"request":{"target":[null]},"data":{{Series}}}""", 422, "")]
    [InlineData($$"""{"request":{"column":[null]},"data":{{Series}}}""", 422, "")]
    [InlineData($$"""{"request":{"level":1e999},"data":{{Series}}}""", 422, "")]
    [InlineData("""{"data":[1,2],"time":{"values":[1]}}""", 422, "equally long")]
    [InlineData("{}", 422, "data")]
    public async Task A_bad_body_gets_problem_details_that_name_the_cause(string body, int status, string cause)
    {
        using HttpResponseMessage response = await _http.PostAsync("/v1/jobs", new StringContent(body));

        Assert.Contains(cause, await DetailAsync(response, status, "invalid-input"));
    }

    [Theory]
    [InlineData("/v1/jobs?status=done", 400, "invalid-input")]
    [InlineData("/v1/jobs?limit=0", 400, "invalid-input")]
    [InlineData("/v1/jobs?limit=many", 400, "invalid-input")]
    [InlineData("/v1/jobs?before=%27", 400, "invalid-input")]
    [InlineData("/v1/jobs/%3Cscript%3E/events", 404, "not-found")]
    [InlineData("/v2/jobs", 404, "unexpected")]
    public async Task A_bad_address_gets_problem_details(string path, int status, string code)
    {
        using HttpResponseMessage response = await _http.GetAsync(path);

        Assert.DoesNotContain("<script>", await DetailAsync(response, status, code));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_body_past_the_limit_gets_413_with_or_without_its_length(bool chunked)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, "/v1/jobs")
        {
            Content = new ByteArrayContent(new byte[LocalServer.MaxBodyBytes + 1]),
        };
        (request.Headers.TransferEncodingChunked, request.Headers.ExpectContinue) = (chunked, true);

        using HttpResponseMessage response = await _http.SendAsync(request);

        Assert.Contains("MaxBodyBytes", await DetailAsync(response, 413, "too-large"));
    }

    [Fact]
    public async Task Too_many_rows_get_422_and_a_full_queue_gets_429()
    {
        using HttpResponseMessage rows = await _http.PostAsync(
            "/v1/jobs",
            new StringContent($$"""{"data":[{{string.Concat(Enumerable.Repeat("1,", LocalServer.MaxRows))}}1]}""")
        );
        Assert.Contains("1,000,000 rows", await DetailAsync(rows, 422, "invalid-input"));

        using IDisposable hold = server.Runner.Hold();
        JobInfo[] queued = await Task.WhenAll(
            Enumerable.Range(0, LocalServer.MaxUnfinishedJobs).Select(_ => server.Client.SubmitAsync(Jobs.Small(), Jobs.Sunspots))
        );
        using HttpResponseMessage full = await _http.PostAsync("/v1/jobs", new StringContent(Job));
        await Task.WhenAll(queued.Select(job => server.Client.CancelAsync(job.Id)));

        await DetailAsync(full, 429, "queue-full");
        Assert.NotNull(full.Headers.RetryAfter);
    }

    [Fact]
    public async Task Events_resume_after_the_last_id_and_end_with_204()
    {
        IDisposable hold = server.Runner.Hold();
        string id = (await server.Client.SubmitAsync(Jobs.Small(), Jobs.Sunspots)).Id;
        long seen = (await server.Client.WatchAsync(id).FirstAsync(job => job.Progress is not null)).Sequence;

        using HttpResponseMessage stream = await EventsAsync(id, $"{seen}");
        hold.Dispose();
        List<SseItem<string>> events = await SseParser
            .Create(await stream.Content.ReadAsStreamAsync())
            .EnumerateAsync()
            .ToListAsync();
        using HttpResponseMessage after = await EventsAsync(id, events[^1].EventId!);

        Assert.Equal("text/event-stream", stream.Content.Headers.ContentType!.MediaType);
        Assert.All(events, item => Assert.True(long.Parse(item.EventId!, provider: null) > seen));
        Assert.Equal("succeeded", JsonElement.Parse(events[^1].Data).GetProperty("status").GetString());
        Assert.Equal(HttpStatusCode.NoContent, after.StatusCode);
    }

    [Theory]
    [InlineData("Host", "rebound.example", 403)]
    [InlineData("Host", "localhost.example", 403)]
    [InlineData("Origin", "https://other.example", 403)]
    [InlineData("Origin", "http://127.0.0.1:1", 403)]
    [InlineData("Origin", "null", 403)]
    [InlineData("Sec-Fetch-Site", "cross-site", 403)]
    [InlineData("Sec-Fetch-Site", "same-origin", 202)]
    [InlineData("Host", "localhost:8080", 202)]
    [InlineData("Host", "[::1]:8080", 202)]
    [InlineData("Origin", "own", 202)]
    public async Task Without_keys_a_foreign_page_cannot_drive_the_server(string header, string value, int status)
    {
        int before = await server.Client.ListAsync().CountAsync();
        using var request = new HttpRequestMessage(HttpMethod.Post, "/v1/jobs") { Content = new StringContent(Job) };
        request.Headers.Add(header, value == "own" ? server.Url.GetLeftPart(UriPartial.Authority) : value);

        using HttpResponseMessage response = await _http.SendAsync(request);

        Assert.Equal(status, (int)response.StatusCode);
        List<JobInfo> jobs = await server.Client.ListAsync().ToListAsync();
        Assert.Equal(before + (status == 202 ? 1 : 0), jobs.Count);
        await Task.WhenAll(jobs.Select(job => server.Client.EndAsync(job.Id)));
    }

    [Fact]
    public async Task The_OpenAPI_document_has_every_route_of_the_manual_and_the_requests_options()
    {
        string text = await _http.GetStringAsync("/openapi/v1.json");
        JsonElement paths = JsonElement.Parse(text).GetProperty("paths");
        string[] documented =
        [
            .. System
                .Text.RegularExpressions.Regex.Matches(Manual.Page("http.md"), "`((?:GET|POST|DELETE) /(?:v1|health)[^`?]*)")
                .Select(match => match.Groups[1].Value),
        ];

        Assert.Equal(
            documented.Order(),
            paths
                .EnumerateObject()
                .SelectMany(path =>
                    path.Value.EnumerateObject().Select(method => $"{method.Name.ToUpperInvariant()} {path.Name}")
                )
                .Order()
        );
        Assert.All(["Idempotency-Key", "Last-Event-ID", "blockLength", "burnIn", "chains", "nonoverlapping", "bearer"], name =>
            Assert.Contains($"\"{name}\"", text)
        );
    }

    private static async Task<JsonElement> JsonAsync(HttpResponseMessage response) =>
        JsonElement.Parse(await response.Content.ReadAsStringAsync());

    [Theory]
    [InlineData("/v1/jobs?limit=many", "'limit' must be a whole number, given once.")]
    [InlineData("/v1/jobs?limit=1&limit=2", "'limit' must be a whole number, given once.")]
    [InlineData("/v1/jobs/0/result?detailed=yes", "'detailed' must be true or false, given once.")]
    [InlineData("/v1/jobs/0/events", "'Last-Event-ID' must be a whole number, given once.")]
    public async Task A_parameter_of_the_wrong_kind_is_explained_in_plain_words(string path, string detail)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path) { Headers = { { "Last-Event-ID", "first" } } };
        using HttpResponseMessage response = await server.Http.SendAsync(request);
        Assert.Equal(detail, await DetailAsync(response, 400, "invalid-input"));
    }

    [Fact]
    public async Task A_body_that_stops_gets_408_in_plain_words()
    {
        using var upload = new System.Net.Sockets.TcpClient();
        await upload.ConnectAsync(server.Url.Host, server.Url.Port);
        await upload
            .GetStream()
            .WriteAsync("POST /v1/jobs HTTP/1.1\r\nHost: localhost\r\nContent-Length: 99\r\n\r\n{"u8.ToArray());

        string answer = await new StreamReader(upload.GetStream()).ReadToEndAsync().WaitAsync(Eventually.Limit);
        Assert.StartsWith("HTTP/1.1 408", answer);
        Assert.Contains("The body arrived too slowly", answer);
    }

    private static async Task<string> DetailAsync(HttpResponseMessage response, int status, string code)
    {
        JsonElement problem = await JsonAsync(response);
        Assert.Equal(
            (status, status, code),
            ((int)response.StatusCode, problem.GetProperty("status").GetInt32(), problem.GetProperty("code").GetString())
        );
        Assert.Equal("application/problem+json", response.Content.Headers.ContentType!.MediaType);
        return problem.GetProperty("detail").GetString()!;
    }

    private Task<HttpResponseMessage> EventsAsync(string id, string lastEventId) =>
        _http.SendAsync(
            new HttpRequestMessage(HttpMethod.Get, $"/v1/jobs/{id}/events") { Headers = { { "Last-Event-ID", lastEventId } } },
            HttpCompletionOption.ResponseHeadersRead
        );
}
