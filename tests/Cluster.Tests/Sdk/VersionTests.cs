using JabCluster.Grains;
using JabCluster.Silo;

namespace JabCluster.Cluster.Tests;

public class VersionTests(OrleansServer server) : IClassFixture<OrleansServer>
{
    private const string LaterRun = """
        { "kind": "run", "scheme": "later-scheme", "blockLengthSelector": "later-selector", "laterField": 1, "estimates": [{
          "name": "mean", "value": 1.5, "standardError": 0.25,
          "intervals": [{ "method": "later-interval", "level": 0.95 },
            { "method": "basic", "level": 0.95, "lower": 1, "upper": 2 }],
          "targets": [{ "target": "variance", "value": 0.0625, "jab": { "method": "later-jab", "variance": 0.001 } }] }] }
        """;

    [Theory]
    [InlineData("""{"kind":"run"}""", """{"scheme":null,"seed":1,"level":9.5e-1,"kind":"run"}""", true)]
    [InlineData("""{"kind":"run"}""", """{"kind":"run","scheme":"moving","target":[]}""", true)]
    [InlineData("""{"kind":"run"}""", """{"kind":"run","jab":"auto"}""", false)]
    [InlineData("""{"kind":"run"}""", """{"kind":"variance"}""", false)]
    [InlineData("""{"kind":"run","column":["a","b"]}""", """{"kind":"run","column":["b","a"]}""", false)]
    [InlineData("""{"kind":"run","laterOption":1}""", """{"kind":"run"}""", false)]
    public void Requests_are_the_same_when_they_ask_the_same(string stored, string repeated, bool areSame) =>
        Assert.Equal(areSame, RequestMeaning.AreSame(stored, JabJson.Write(JabJson.ReadRequest(repeated))));

    [Fact]
    public void The_order_of_a_campaigns_keys_counts_only_in_a_grid()
    {
        static string Campaign(string analysis) =>
            JabJson.Write(JabJson.ReadRequest($$"""{"kind":"campaign","analyses":[{{analysis}}]}"""));

        Assert.True(RequestMeaning.AreSame(Campaign("""{"level":0.9,"delete":2}"""), Campaign("""{"delete":2,"level":0.9}""")));
        Assert.False(
            RequestMeaning.AreSame(
                Campaign("""{"grid":{"level":[0.9],"delete":[2]}}"""),
                Campaign("""{"grid":{"delete":[2],"level":[0.9]}}""")
            )
        );
    }

    [Fact]
    public void Names_that_a_reader_lacks_cost_it_no_other_number_and_are_all_reported()
    {
        var result = (RunResult)JabJson.ReadResult(Vocabulary.FirstRelease.Fit(LaterRun));

        Assert.Equal([new Interval(IntervalMethod.Basic, 0.95, 1, 2)], result.Estimates[0].Intervals);
        Assert.Equal(0.001, result.Estimates[0].Targets[0].Jab!.Variance);
        Assert.Matches("later-scheme.*later-selector.*later-interval.*later-jab", Assert.Single(result.Warnings).Message);
    }

    [Fact]
    public async Task Only_a_caller_that_looks_like_the_first_SDK_is_sent_a_changed_result()
    {
        string id = (await server.Client.RunAsync(Jobs.Small(), Jobs.Sunspots)).Execution!.JobId!;
        await server
            .Service<Database>()
            .WriteAsync(exclusive: false, store =>
                store.ExecuteAsync(
                    "update jab_results set result = @LaterRun, packed = null, checksum = null where job_id = @id",
                    new { LaterRun, id }
                )
            );
        using var asCurl = new HttpRequestMessage(HttpMethod.Get, $"v1/jobs/{id}/result") { Headers = { { "Accept", "*/*" } } };

        Assert.Equal(LaterRun + "\n", await (await server.Http.SendAsync(asCurl)).Content.ReadAsStringAsync());
        Assert.Contains("older-client", await server.Http.GetStringAsync($"v1/jobs/{id}/result"), StringComparison.Ordinal);
        Assert.Contains(
            "older-client",
            await server.Connection.Orleans.GetGrain<IJobsGrain>(0).ResultAsync(id, detailed: false),
            StringComparison.Ordinal
        );
        Assert.Equal("older-client", Assert.Single((await server.Connection.Client.GetResultAsync(id)).Warnings).Code);
    }

    [Fact]
    public void Another_cut_of_a_round_has_another_key_and_no_key_is_a_rounds_number()
    {
        int[] keys = [WorkOrder.KeyOf(0, [1]), WorkOrder.KeyOf(0, [2]), WorkOrder.KeyOf(1, [1])];

        Assert.Distinct(keys);
        Assert.All(keys, key => Assert.InRange(key, 1_000_000, int.MaxValue));
    }
}
