using System.Globalization;
using Microsoft.Extensions.Configuration;
using OpenTelemetry.Exporter;

namespace JabCluster.Silo;

/// <summary>
/// One signal's own OTEL_EXPORTER_OTLP_* variables. The library reads them only in <c>UseOtlpExporter</c>, which exports all
/// three signals or none, so they are read here and laid over the general ones.
/// </summary>
internal sealed class OtlpSignal
{
    private const string Prefix = "OTEL_EXPORTER_OTLP_";

    private readonly Uri? _endpoint;
    private readonly OtlpExportProtocol? _protocol;
    private readonly OtlpExportCompression? _compression;
    private readonly int? _timeoutMilliseconds;
    private readonly string? _headers;

    private OtlpSignal(IConfiguration settings, string prefix)
    {
        _endpoint = ReadEndpoint(settings, prefix + "ENDPOINT");
        _protocol = ReadProtocol(settings, prefix + "PROTOCOL");
        _compression = ReadCompression(settings, prefix + "COMPRESSION");
        _timeoutMilliseconds = ReadTimeout(settings, prefix + "TIMEOUT");
        _headers = Text(settings, prefix + "HEADERS");
    }

    /// <param name="settings">Where the variables are.</param>
    /// <param name="signal">TRACES, METRICS or LOGS.</param>
    /// <returns>Null if the signal is not exported.</returns>
    /// <exception cref="ServerSetupException">A variable is malformed; ignored, it would send the signal elsewhere.</exception>
    public static OtlpSignal? Read(IConfiguration settings, string signal)
    {
        string ownPrefix = $"{Prefix}{signal}_";
        bool isOff = Keyword(settings, $"OTEL_{signal}_EXPORTER") == "none";
        return isOff || (ReadEndpoint(settings, ownPrefix + "ENDPOINT") ?? ReadEndpoint(settings, Prefix + "ENDPOINT")) is null
            ? null
            : new OtlpSignal(settings, ownPrefix);
    }

    public void Apply(OtlpExporterOptions exporter)
    {
        // Setting the endpoint, even to itself, stops the library from adding /v1/traces and the like to it.
        if (_endpoint is not null)
        {
            exporter.Endpoint = _endpoint;
        }

        exporter.Protocol = _protocol ?? exporter.Protocol;
        exporter.Compression = _compression ?? exporter.Compression;
        exporter.TimeoutMilliseconds = _timeoutMilliseconds ?? exporter.TimeoutMilliseconds;
        exporter.Headers = _headers ?? exporter.Headers;
    }

    private static Uri? ReadEndpoint(IConfiguration settings, string name) =>
        Text(settings, name) is not string text ? null
        : Uri.TryCreate(text, UriKind.Absolute, out Uri? url) && url.Scheme is "http" or "https" ? url
        : throw Malformed(name, "a URL that starts with http:// or https://");

    private static OtlpExportProtocol? ReadProtocol(IConfiguration settings, string name) =>
        Keyword(settings, name) switch
        {
            null => null,
            "grpc" => OtlpExportProtocol.Grpc,
            "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
            _ => throw Malformed(name, "grpc or http/protobuf"),
        };

    private static OtlpExportCompression? ReadCompression(IConfiguration settings, string name) =>
        Keyword(settings, name) switch
        {
            null => null,
            "none" => OtlpExportCompression.None,
            "gzip" => OtlpExportCompression.GZip,
            _ => throw Malformed(name, "gzip or none"),
        };

    private static int? ReadTimeout(IConfiguration settings, string name) =>
        Text(settings, name) is not string text ? null
        : int.TryParse(text, CultureInfo.InvariantCulture, out int milliseconds) && milliseconds > 0 ? milliseconds
        : throw Malformed(name, "a whole number of milliseconds above 0");

    // The specification counts an empty variable as unset.
    private static string? Text(IConfiguration settings, string name) =>
        settings[name]?.Trim() is { Length: > 0 } text ? text : null;

    private static string? Keyword(IConfiguration settings, string name) => Text(settings, name)?.ToLowerInvariant();

    // The value is not quoted, since a URL can hold a password.
    private static ServerSetupException Malformed(string name, string wanted) => new($"{name} must be {wanted}.");
}
