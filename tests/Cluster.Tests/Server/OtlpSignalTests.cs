using JabCluster.Silo;
using Microsoft.Extensions.Configuration;
using OpenTelemetry.Exporter;

namespace JabCluster.Cluster.Tests;

public sealed class OtlpSignalTests
{
    private const string Otlp = "OTEL_EXPORTER_OTLP_";

    // Nothing is sent to it: these tests only read the settings.
    private const string Unused = "http://127.0.0.1:1/";

    [Fact]
    public async Task A_signal_goes_where_its_own_variables_say_and_the_rest_follow_the_general_ones()
    {
        await using OtlpCollector general = await OtlpCollector.StartAsync();
        await using OtlpCollector special = await OtlpCollector.StartAsync();
        using var cluster = ProcessCluster.Alone();
        cluster.StopPacing();
        Dictionary<string, string> settings = cluster.Settings;
        settings["OTEL_BSP_SCHEDULE_DELAY"] =
            settings["OTEL_BLRP_SCHEDULE_DELAY"] =
            settings["OTEL_METRIC_EXPORT_INTERVAL"] =
                "200";
        settings[$"{Otlp}ENDPOINT"] = general.Url;
        settings[$"{Otlp}HEADERS"] = "tenant=all";
        settings[$"{Otlp}PROTOCOL"] = "grpc";

        // The collectors speak no gRPC, so a signal arrives only if its own protocol is obeyed.
        Array.ForEach(["METRICS", "TRACES", "LOGS"], signal => settings[$"{Otlp}{signal}_PROTOCOL"] = "http/protobuf");
        foreach (string signal in (string[])["METRICS", "TRACES"])
        {
            settings[$"{Otlp}{signal}_ENDPOINT"] = $"{special.Url}/v1/own-{signal}";
            settings[$"{Otlp}{signal}_HEADERS"] = $"tenant={signal}";
        }

        await cluster.StartAsync(1);
        using JabClient client = cluster.Connect();
        await client.RunAsync(Jobs.Small(), Jobs.Sunspots);

        await Eventually.TrueAsync(() => general.Senders.Length + special.Senders.Length >= 3);
        Assert.Equal(["own-METRICS METRICS", "own-TRACES TRACES"], special.Senders);
        Assert.Equal(["logs all"], general.Senders);
    }

    [Theory]
    [InlineData("", $"{Otlp}ENDPOINT= ", $"{Otlp}TRACES_PROTOCOL=pigeon")]
    [InlineData("TRACES", $"{Otlp}TRACES_ENDPOINT={Unused}")]
    [InlineData("METRICS TRACES", $"{Otlp}ENDPOINT={Unused}", $"{Otlp}LOGS_ENDPOINT={Unused}", "OTEL_LOGS_EXPORTER=None")]
    public void Only_a_signal_with_an_endpoint_is_exported(string exported, params string[] variables)
    {
        string[] signals = ["LOGS", "METRICS", "TRACES"];

        Assert.Equal(exported, string.Join(' ', signals.Where(signal => Read(signal, variables) is not null)));
    }

    [Theory]
    [InlineData("LOGS", 1234, OtlpExportCompression.GZip)]
    [InlineData("TRACES", 5000, OtlpExportCompression.None)]
    public void A_signal_has_its_own_timeout_and_compression(string signal, int timeout, OtlpExportCompression compression)
    {
        var exporter = new OtlpExporterOptions { TimeoutMilliseconds = 5000, Compression = OtlpExportCompression.None };

        Read(signal, $"{Otlp}ENDPOINT={Unused}", $"{Otlp}LOGS_TIMEOUT=1234", $"{Otlp}LOGS_COMPRESSION=gzip")!.Apply(exporter);

        Assert.Equal((timeout, compression), (exporter.TimeoutMilliseconds, exporter.Compression));
    }

    [Theory]
    [InlineData("ENDPOINT", "jab:hunter2@collector:4317")]
    [InlineData("LOGS_ENDPOINT", "/v1/logs")]
    [InlineData("LOGS_PROTOCOL", "http/json")]
    [InlineData("LOGS_TIMEOUT", "10s")]
    [InlineData("LOGS_COMPRESSION", "zstd")]
    public void A_malformed_variable_is_named_and_its_value_is_not(string name, string value)
    {
        ServerSetupException refusal = Assert.Throws<ServerSetupException>(() =>
            Read("LOGS", $"{Otlp}ENDPOINT={Unused}", $"{Otlp}{name}={value}")
        );

        Assert.StartsWith($"{Otlp}{name} must be", refusal.Message);
        Assert.DoesNotContain(value, refusal.Message);
    }

    private static OtlpSignal? Read(string signal, params string[] variables) =>
        OtlpSignal.Read(new ConfigurationBuilder().AddCommandLine(variables).Build(), signal);
}
