using System.Net;
using JabCluster.Statistics;

namespace JabCluster.Page.Tests;

public sealed class DrawRouteTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_server_gives_the_librarys_draws_up_to_its_limit()
    {
        await using Site site = await Site.StartAsync();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { BaseAddress = site.Address };
        var request = new RunRequest
        {
            Replicates = 30_000,
            Jab = JabMethod.Off,
            Calibrate = false,
        };
        using var file = new ByteArrayContent(File.ReadAllBytes(Repository.DataFile("nile.csv")));
        string route = $"/v1/files/jobs?request={Uri.EscapeDataString(JabJson.Write(request))}";
        Uri job = (await http.PostAsync(route, file, Cancellation)).Headers.Location!;
        await http.GetStringAsync($"{job}/events", Cancellation);
        var result = (RunResult)JabJson.ReadResult(await http.GetStringAsync($"{job}/result", Cancellation));
        var draws = new Draws(DataSet.Of(Repository.Column("nile.csv", "flow"), "flow"), request, result);
        async Task<string[]> LinesAsync(string what) =>
            (await http.GetStringAsync($"{job}/{what}", Cancellation)).Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..];

        Assert.Equal(draws.Replicates(Cancellation).Select(values => $"{values[0]}"), await LinesAsync("replicates"));
        Assert.Equal(
            draws.Indices(Cancellation).Take(3).Select(rows => string.Join(',', rows)),
            await LinesAsync("indices?count=3")
        );
        using HttpResponseMessage tooMany = await http.GetAsync($"{job}/indices", Cancellation);
        Assert.Equal(HttpStatusCode.UnprocessableEntity, tooMany.StatusCode);
        Assert.Contains("set 'count' to", await tooMany.Content.ReadAsStringAsync(Cancellation), StringComparison.Ordinal);
    }
}
