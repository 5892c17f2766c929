using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using JabCluster.Grains;

namespace JabCluster.Cluster.Tests;

[Collection(typeof(Secured))]
public sealed class TelemetryTests(SecuredCluster secured) : IAsyncLifetime
{
    public async ValueTask InitializeAsync() => await secured.StartAsync();

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    [Theory]
    [InlineData("HTTP")]
    [InlineData("Orleans")]
    public async Task A_job_is_one_trace_from_the_clients_submit_to_sampled_shards_on_both_silos(string transport)
    {
        var tls = MutualTls.FromPemFiles(
            $"{secured.TlsFolder}/tls.crt",
            $"{secured.TlsFolder}/tls.key",
            $"{secured.TlsFolder}/ca.crt"
        );
        using JabClient http = secured.Cluster.Connect(apiKey: SecuredCluster.ApiKey);
        await using OrleansConnection orleans = await OrleansConnection.OpenAsync(
            (await http.ListSilosAsync())[0].Gateway!,
            client => client.UseTls(tls.Certificate, options =>
                {
                    options.RemoteCertificateValidation = tls.Trusts;
                    options.OnAuthenticateAsClient = (_, handshake) => handshake.TargetHost = "jab";
                })
        );
        using Activity caller = new Activity("caller") { ActivityTraceFlags = ActivityTraceFlags.Recorded }.Start();
        List<ExportedSpan> own = [];
        using var listener = new ActivityListener
        {
            ShouldListenTo = source => source.Name is JabClient.ActivitySourceName or "System.Net.Http",
            Sample = (ref options) =>
                options.Parent.TraceId == caller.TraceId
                    ? ActivitySamplingResult.AllDataAndRecorded
                    : ActivitySamplingResult.None,
            ActivityStopped = span =>
                own.Add(
                    new ExportedSpan(span.OperationName, $"{span.TraceId}", $"{span.SpanId}", $"{span.ParentSpanId}", Silo: null)
                ),
        };
        ActivitySource.AddActivityListener(listener);

        JobResult result = await (transport == "HTTP" ? http : orleans.Client).RunAsync(Jobs.Full, Jobs.Sunspots);

        Dictionary<string, ExportedSpan> spans = [];
        await Eventually.TrueAsync(() =>
        {
            spans = secured
                .Collector.Spans.Concat(own)
                .Where(span => span.TraceId == $"{caller.TraceId}")
                .ToDictionary(span => span.Id);
            return spans.Values.Where(span => span.Name == "jab.shard").DistinctBy(span => span.Silo).Count() == 2
                && spans.Values.Any(span => span.Name == "jab.coordinate")
                && spans.Values.All(span => span.ParentId == $"{caller.SpanId}" || spans.ContainsKey(span.ParentId));
        });
        IEnumerable<string> Ancestry(ExportedSpan span) =>
            spans.TryGetValue(span.ParentId, out ExportedSpan? parent) ? Ancestry(parent).Append(span.Name) : [span.Name];
        ExportedSpan[] shards = [.. spans.Values.Where(span => span.Name == "jab.shard")];
        Assert.All(shards, shard =>
            Assert.Equal(
                ["jab.submit", "jab.accept", "jab.coordinate", "jab.shard"],
                Ancestry(shard).Where(name => name.StartsWith("jab.", StringComparison.Ordinal))
            )
        );
        Assert.InRange(shards.Length, 2, 2 * (Math.Log2(result.Execution!.ShardsBySilo!.Values.Sum()) + 1));
    }

    [Fact]
    public void A_million_shards_make_twenty_spans() =>
        Assert.Equal(20, Enumerable.Range(1, 1_000_000).Count(ordinal => JobTraces.IsTraced(ordinal)));

    [Fact]
    public async Task The_counters_equal_the_work_done_and_promtool_accepts_them()
    {
        string promtool = Programs.Find("promtool");
        using JabClient client = secured.Cluster.Connect(apiKey: SecuredCluster.ApiKey);

        // An earlier job's repeated shard may still be running, and would be counted as this one's.
        await Eventually.TrueAsync(async () => (await client.ListSilosAsync()).All(silo => silo.Jobs + silo.BusyThreads == 0));
        string[] before = await ScrapeAsync();

        await client.RunAsync(Jobs.Full, Jobs.Sunspots);

        string[] after = await ScrapeAsync();
        (List<string> course, long replicates) = Jobs.Course(Jobs.Full, Jobs.Sunspots);
        double Growth(string metric) => Total(after, metric) - Total(before, metric);
        Assert.True(replicates >= Jobs.Full.Replicates);
        Assert.Equal(replicates, Growth("jab_replicates_total"));
        Assert.InRange(
            Growth("jab_shard_duration_seconds_count"),
            course.Count - 1,
            course.Count - 1 + Growth("jab_shard_retries_total")
        );
        Assert.InRange(Growth("jab_computed_replicates_total"), replicates, replicates * (1 + Growth("jab_shard_retries_total")));

        // Threads follow the processor count, which the runtime takes from a container's CPU limit.
        Assert.Equal(6, Total(after, "jab_threads"));
        Assert.Equal(
            Regex
                .Matches(Manual.Page("operations.md"), "`(jab_[a-z_]+)`")
                .Select(match => match.Groups[1].Value)
                .Distinct()
                .Order(),
            Regex.Matches(string.Concat(after), "# TYPE (jab_[a-z_]+)").Select(match => match.Groups[1].Value).Distinct().Order()
        );
        using var scratch = new Scratch();
        foreach (string page in after)
        {
            await ChildProcess.RunAsync(
                Programs.Find("sh"),
                ["-c", "\"$0\" check metrics < \"$1\"", promtool, scratch.Write("metrics", page)]
            );
        }
    }

    [Fact]
    public async Task Queued_work_and_jobs_by_status_follow_the_store()
    {
        using JabClient client = secured.Cluster.Connect(apiKey: SecuredCluster.ApiKey);
        JobInfo job = await client.SubmitAsync(Jobs.Small() with { Replicates = 100_000_000_000 }, Jobs.Sunspots);

        await Eventually.TrueAsync(async () =>
            (await ScrapeAsync()).Any(page =>
                Total([page], "jab_queued_work_seconds") > job.EstimatedSeconds / 2
                && Regex.IsMatch(page, "^jab_jobs{.*\"running\"} 1$", RegexOptions.Multiline)
            )
        );
        await client.CancelAsync(job.Id);

        await Eventually.TrueAsync(async () => Total(await ScrapeAsync(), "jab_queued_work_seconds") == 0);
    }

    [Fact]
    public async Task Logs_and_metrics_are_exported_with_the_job_id_and_without_data_or_secrets()
    {
        using JabClient client = secured.Cluster.Connect(apiKey: SecuredCluster.ApiKey);
        var data = DataSet.Of((double[])[.. Jobs.Sunspots.Columns[0].Values.Span, 271.828182845], "confidential");
        await Assert.ThrowsAsync<JabInputException>(() => client.RunAsync(Jobs.Small() with { Columns = ["missing"] }, data));

        string id = (await client.RunAsync(Jobs.Small(), data)).Execution!.JobId!;

        await Eventually.TrueAsync(() =>
            secured.Cluster.Logged(LogEvents.Ended, id).Any(entry => entry.GetProperty("JobId").GetString() == id)
        );
        await Eventually.TrueAsync(() =>
            secured.Collector.Raw("logs").Contains($"Job {id} ended", StringComparison.Ordinal)
            && secured.Collector.Raw("metrics").Contains("jab.replicates", StringComparison.Ordinal)
        );
        string everything = string.Concat([
            .. secured.Cluster.Lines,
            secured.Collector.Raw("logs"),
            secured.Collector.Raw("traces"),
            secured.Collector.Raw("metrics"),
        ]);
        Assert.Contains("jab-under-test", everything);
        Assert.All(["confidential", "271.828182845", "hunter2", SecuredCluster.ApiKey], secret =>
            Assert.DoesNotContain(secret, everything)
        );
    }

    private static double Total(string[] pages, string metric) =>
        Regex
            .Matches(string.Concat(pages), $@"^{metric}{{.*}} (\S+)", RegexOptions.Multiline)
            .Sum(match => double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture));

    private async Task<string[]> ScrapeAsync()
    {
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        http.DefaultRequestHeaders.Add("Authorization", $"Bearer {SecuredCluster.ApiKey}");
        return await Task.WhenAll(secured.Cluster.Running.Select(silo => http.GetStringAsync(new Uri(silo.Url, "/metrics"))));
    }
}
