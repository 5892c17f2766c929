// A web service that answers POST /mean-interval, whose body is a JSON array of numbers, by running a job on JabCluster.
// Set Cluster:Url (and Cluster:ApiKey) to reach it over HTTP, or Cluster:Redis (and Cluster:TlsFolder) to reach it over Orleans.
using System.Net.Security;
using JabCluster.Client;
using JabCluster.Contracts;
using JabCluster.Statistics;
using Orleans.Configuration;

WebApplicationBuilder builder = WebApplication.CreateBuilder(args);
IConfiguration settings = builder.Configuration.GetSection("Cluster");
if (settings["Redis"] is string redis)
{
    builder.UseOrleansClient(orleans =>
    {
        orleans.UseRedisClustering(redis);
        orleans.Configure<ClusterOptions>(cluster => (cluster.ClusterId, cluster.ServiceId) = ("jab", "jab"));
        orleans.Configure<GatewayOptions>(gateways => gateways.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2));
        if (settings["TlsFolder"] is string folder)
        {
            var tls = MutualTls.FromPemFiles($"{folder}/tls.crt", $"{folder}/tls.key", $"{folder}/ca.crt");
            orleans.UseTls(tls.Certificate, options =>
            {
                options.RemoteCertificateValidation = tls.Trusts;
                options.OnAuthenticateAsClient = (_, handshake) =>
                    tls.Present((SslClientAuthenticationOptions)handshake.SslClientAuthenticationOptions);
            });
        }
    });
    builder.Services.AddJabOrleansClient();
}
else
{
    builder.Services.AddJabHttpClient(options =>
    {
        options.Addresses.Add(new Uri(settings["Url"] ?? "http://127.0.0.1:5080"));
        options.ApiKey = settings["ApiKey"];
    });
}

WebApplication app = builder.Build();
app.MapPost("/mean-interval", async (double[] series, IJabClient jab, CancellationToken callerLeft) =>
{
    try
    {
        // If the caller hangs up, the job is cancelled.
        var request = new RunRequest { Replicates = 20_000, Jab = JabMethod.Off };
        var result = (RunResult)await jab.RunAsync(request, DataSet.Of(series), cancellation: callerLeft);
        Estimate mean = result.Estimates[0];
        return Results.Ok(
            new
            {
                mean.Value,
                mean.Calibrated?.Lower,
                mean.Calibrated?.Upper,
            }
        );
    }
    catch (JabInputException problem)
    {
        return Results.Problem(problem.Message, statusCode: StatusCodes.Status422UnprocessableEntity);
    }
    catch (JabClusterException problem) when (problem.Problem is Problem.Unavailable or Problem.QueueFull)
    {
        return Results.Problem("The cluster is busy or out of reach.", statusCode: StatusCodes.Status503ServiceUnavailable);
    }
});
app.Run();
