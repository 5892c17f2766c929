using System.Net;
using System.Text;

namespace JabCluster.Cluster.Tests;

/// <summary>The HTTP client against a real server, through a connection that misbehaves.</summary>
public sealed class RetryTests(LocalServer server) : IClassFixture<LocalServer>
{
    private delegate Task<HttpResponseMessage> Meddling(
        int call,
        HttpRequestMessage request,
        Func<Task<HttpResponseMessage>> forward
    );

    [Fact]
    public async Task A_submission_and_a_deletion_whose_answers_are_lost_happen_once()
    {
        using JabClient client = Through(
            async (call, _, forward) =>
            {
                HttpResponseMessage response = await forward();
                return call % 2 == 1 ? throw new HttpRequestException("The answer was lost.") : response;
            }
        );
        int before = await server.Client.ListAsync().CountAsync();

        JobInfo job = await client.SubmitAsync(Jobs.Small(), Jobs.Sunspots);
        Assert.Equal(before + 1, await server.Client.ListAsync().CountAsync());

        await server.Client.EndAsync(job.Id);
        await client.DeleteAsync(job.Id);
        Assert.Equal(before, await server.Client.ListAsync().CountAsync());
    }

    [Fact]
    public async Task A_stream_that_is_cut_inside_an_event_resumes_from_the_last_whole_one()
    {
        string id = (await server.Client.RunAsync(Jobs.Small(), Jobs.Sunspots)).Execution!.JobId!;
        string? resumedFrom = null;
        using JabClient client = Through(
            (call, request, forward) =>
            {
                resumedFrom = request.Headers.TryGetValues("Last-Event-ID", out IEnumerable<string>? values)
                    ? values.Single()
                    : null;
                return call > 1
                    ? forward()
                    : Answer(
                        HttpStatusCode.OK,
                        $$"""
                        id: 17
                        data: {"id":"{{id}}","kind":"run","status":"running","sequence":17}

                        id: 18
                        data: {"id":"{{id}}","kind":"ru
                        """
                    );
            }
        );

        List<JobInfo> seen = await client.WatchAsync(id).ToListAsync();

        Assert.Equal([JobStatus.Running, JobStatus.Succeeded], seen.Select(job => job.Status));
        Assert.Equal("17", resumedFrom);
    }

    [Fact]
    public async Task A_proxys_bad_gateway_is_ridden_out_but_a_strangers_page_is_an_error()
    {
        using JabClient flaky = Through(
            (call, _, forward) => call < 3 ? Answer(HttpStatusCode.BadGateway, "<h1>Bad gateway</h1>") : forward()
        );
        using JabClient lost = Through((_, _, _) => Answer(HttpStatusCode.OK, "{}"));

        Assert.Single(await flaky.ListSilosAsync());
        await Jobs.AssertRefusedAsync(Problem.Unexpected, () => lost.ListSilosAsync());
    }

    [Fact]
    public async Task A_dead_address_is_passed_over_and_named_if_it_is_the_only_one()
    {
        var dead = new Uri($"http://127.0.0.1:{Loopback.FreePort()}");
        using JabClient both = JabClient.OverHttp(
            new JabClientOptions { Addresses = { dead, server.Url }, ConnectTimeout = TimeSpan.Zero }
        );
        using JabClient only = JabClient.OverHttp(new JabClientOptions { Addresses = { dead }, ConnectTimeout = TimeSpan.Zero });

        Assert.Single(await both.ListSilosAsync());
        JabClusterException refusal = await Assert.ThrowsAsync<JabClusterException>(() => only.ListSilosAsync());
        Assert.Equal(Problem.Unavailable, refusal.Problem);
        Assert.Contains(dead.Authority, refusal.Message);
    }

    private static Task<HttpResponseMessage> Answer(HttpStatusCode status, string body) =>
        Task.FromResult(new HttpResponseMessage(status) { Content = new StringContent(body, Encoding.UTF8) });

    private JabClient Through(Meddling meddling) =>
        JabClient.OverHttp(
            new JabClientOptions
            {
                Addresses = { server.Url },
                HttpHandler = new Meddler(meddling),
                ConnectTimeout = Eventually.Limit,
            }
        );

    private sealed class Meddler(Meddling meddling) : DelegatingHandler(new SocketsHttpHandler { UseProxy = false })
    {
        private int _calls;

        protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken) =>
            meddling(++_calls, request, () => base.SendAsync(request, cancellationToken));
    }
}
