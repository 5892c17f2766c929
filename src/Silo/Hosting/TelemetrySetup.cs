using JabCluster.Grains;
using Microsoft.Extensions.Configuration;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;

namespace JabCluster.Silo;

/// <summary>Prometheus always; OTLP for each signal whose endpoint the standard OTEL_* variables name.</summary>
internal static class TelemetrySetup
{
    public static void Configure(WebApplicationBuilder builder, ServerOptions options)
    {
        ConfigurationManager settings = builder.Configuration;
        builder.Logging.AddConfiguration(settings.GetSection("Logging")).AddConsole();
        OpenTelemetry.OpenTelemetryBuilder telemetry = builder
            .Services.AddOpenTelemetry()
            .ConfigureResource(resource =>
                resource
                    .AddService(
                        "jabcluster",
                        serviceVersion: typeof(TelemetrySetup).Assembly.GetName().Version?.ToString(3),
                        serviceInstanceId: options.Cluster.SiloName
                    )
                    .AddEnvironmentVariableDetector()
            )
            .WithMetrics(metrics =>
            {
                metrics
                    .AddMeter(JobMetrics.MeterName, "Microsoft.AspNetCore.Hosting")
                    .AddPrometheusExporter(prometheus => prometheus.ScrapeResponseCacheDurationMilliseconds = 0);
                if (Exports(settings, "METRICS"))
                {
                    metrics.AddOtlpExporter();
                }
            });

        // Orleans' own sources stay off: they would make a span of every lease and heartbeat.
        if (Exports(settings, "TRACES"))
        {
            telemetry.WithTracing(tracing =>
                tracing
                    .AddSource(JobTraces.SourceName)
                    .AddAspNetCoreInstrumentation(http => http.Filter = context => !HttpMethods.IsGet(context.Request.Method))
                    .AddOtlpExporter()
            );
        }

        if (Exports(settings, "LOGS"))
        {
            telemetry.WithLogging(logging => logging.AddOtlpExporter(), logging => logging.IncludeFormattedMessage = true);
        }
    }

    private static bool Exports(ConfigurationManager settings, string signal) =>
        settings[$"OTEL_{signal}_EXPORTER"] != "none"
        && !string.IsNullOrWhiteSpace(
            settings["OTEL_EXPORTER_OTLP_ENDPOINT"] + settings[$"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT"]
        );
}
