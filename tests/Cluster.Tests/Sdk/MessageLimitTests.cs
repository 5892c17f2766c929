using Orleans.Configuration;

namespace JabCluster.Cluster.Tests;

public sealed class MessageLimitTests(OrleansServer server) : IClassFixture<OrleansServer>
{
    [Fact]
    public async Task Data_past_Orleans_default_limit_go_to_a_server_that_allows_them_and_come_back()
    {
        const int Rows = 1_000_000;
        int columns = (new ClientMessagingOptions().MaxMessageBodySize / (Rows * sizeof(double))) + 1;
        double[] values = [.. Enumerable.Range(0, Rows).Select(row => (double)(row % 17))];
        var data = new DataSet([.. Enumerable.Range(0, columns).Select(column => new DataColumn($"c{column}", values))]);
        using var cluster = ProcessCluster.Alone();
        cluster.Settings["Jab__Limits__MaxBodyBytes"] = "200000000";
        await cluster.StartAsync(1);
        using JabClient http = cluster.Connect();
        await using OrleansConnection orleans = await OrleansConnection.OpenAsync((await http.ListSilosAsync())[0].Gateway!);
        var request = new VarianceRequest { Columns = ["c0"], BlockLength = 10 };

        JobInfo job = await orleans.Client.SubmitAsync(request, data).WaitAsync(Eventually.Limit);
        JobInput input = await orleans.Client.GetInputAsync(job.Id).WaitAsync(Eventually.Limit);

        Assert.Equal(columns, input.Data!.Columns.Count);
        Assert.True(input.Data.Columns[^1].Values.Span.SequenceEqual(values));
    }

    [Fact]
    public async Task A_limit_of_the_applications_own_is_kept_and_the_refusal_names_one_that_works()
    {
        var data = DataSet.Of((double[])[.. Enumerable.Range(0, 20_000).Select(row => Math.Sin(row))]);
        var request = new VarianceRequest { BlockLength = 10 };
        string longestKey = new('k', 200);
        await using OrleansConnection tight = await OpenAsync(limit: 100_000);

        JabClusterException refusal = await Assert.ThrowsAsync<JabClusterException>(() =>
            tight.Client.SubmitAsync(request, data, longestKey).WaitAsync(Eventually.Limit)
        );

        Assert.Equal(Problem.TooLarge, refusal.Problem);
        string advised = refusal.Message.Split("MaxMessageBodySize to ")[1].Split(' ')[0];
        await using OrleansConnection roomy = await OpenAsync(int.Parse(advised, provider: null));
        JobInfo job = await roomy.Client.SubmitAsync(request, data, longestKey).WaitAsync(Eventually.Limit);
        Assert.Equal("variance", job.Kind);
    }

    private async Task<OrleansConnection> OpenAsync(int limit) =>
        await OrleansConnection.OpenAsync((await server.Client.ListSilosAsync())[0].Gateway!, client =>
            client.Configure<ClientMessagingOptions>(messaging => messaging.MaxMessageBodySize = limit)
        );
}
