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
        var metricsExport = OtlpSignal.Read(settings, "METRICS");
        var tracesExport = OtlpSignal.Read(settings, "TRACES");
        var logsExport = OtlpSignal.Read(settings, "LOGS");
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
                if (metricsExport is not null)
                {
                    metrics.AddOtlpExporter(metricsExport.Apply);
                }
            });

        // Orleans' own sources stay off: they would make a span of every lease and heartbeat.
        if (tracesExport is not null)
        {
            telemetry.WithTracing(tracing =>
                tracing
                    .AddSource(JobTraces.SourceName)
                    .AddAspNetCoreInstrumentation(http => http.Filter = context => !HttpMethods.IsGet(context.Request.Method))
                    .AddOtlpExporter(tracesExport.Apply)
            );
        }

        if (logsExport is not null)
        {
            telemetry.WithLogging(
                logging => logging.AddOtlpExporter(logsExport.Apply),
                logging => logging.IncludeFormattedMessage = true
            );
        }
    }
}
