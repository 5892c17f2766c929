using System.Net;
using System.Text.Json;
using JabCluster.Statistics;

namespace JabCluster.Page.Tests;

public sealed class RouteTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task An_upload_gives_the_librarys_result_and_only_the_page_is_open_without_the_key()
    {
        await using Site site = await Site.StartAsync("--Jab:ApiKeys:0=a-key-for-this-test-only", "--Jab:Limits:MaxRows=110");
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = site.Address };
        Task<HttpResponseMessage> Post(string route, string file) =>
            http.PostAsync(route, new ByteArrayContent(File.ReadAllBytes(Repository.DataFile(file))), Cancellation);

        using HttpResponseMessage page = await http.GetAsync("/", Cancellation);
        Assert.StartsWith(
            "default-src 'none'; script-src 'self';",
            Assert.Single(page.Headers.GetValues("Content-Security-Policy")),
            StringComparison.Ordinal
        );
        Assert.Equal(HttpStatusCode.Unauthorized, (await Post("/v1/files/columns", "nile.csv")).StatusCode);
        Assert.Equal(HttpStatusCode.Unauthorized, (await Post("/v1/files/jobs", "nile.csv")).StatusCode);

        http.DefaultRequestHeaders.Authorization = new("Bearer", "a-key-for-this-test-only");
        Assert.Contains(
            "limit of 110 rows",
            await Detail(await Post("/v1/files/jobs", "sunspots.csv")),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "Did you mean 'transform'?",
            await Detail(await Post("/v1/files/jobs?transfrom=diff", "nile.csv"), HttpStatusCode.BadRequest),
            StringComparison.Ordinal
        );

        var request = new RunRequest { Replicates = 2000 };
        Uri job = (await Post($"/v1/files/jobs?request={Uri.EscapeDataString(JabJson.Write(request))}", "nile.csv"))
            .Headers
            .Location!;
        await http.GetStringAsync($"{job}/events", Cancellation);
        JobResult result = JabJson.ReadResult(await http.GetStringAsync($"{job}/result", Cancellation));
        Assert.Equal(
            JabJson.Write(
                Jab.Run(DataSet.Of(Repository.Column("nile.csv", "flow"), "flow"), request, cancellation: Cancellation)
            ),
            JabJson.Write(result with { Execution = null })
        );
        Assert.Contains(">1900</text>", await http.GetStringAsync($"{job}/report", Cancellation), StringComparison.Ordinal);

        http.DefaultRequestHeaders.Authorization = null;
        Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync($"{job}/report", Cancellation)).StatusCode);
    }

    private static async Task<string> Detail(
        HttpResponseMessage refusal,
        HttpStatusCode status = HttpStatusCode.UnprocessableEntity
    )
    {
        Assert.Equal(status, refusal.StatusCode);
        return JsonElement.Parse(await refusal.Content.ReadAsStringAsync(Cancellation)).GetProperty("detail").GetString()!;
    }
}
