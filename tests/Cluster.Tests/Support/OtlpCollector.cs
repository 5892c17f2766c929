using System.Collections.Concurrent;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;

namespace JabCluster.Cluster.Tests;

internal sealed record ExportedSpan(string Name, string TraceId, string Id, string ParentId, string? Silo);

/// <summary>Receives OTLP over HTTP on loopback, and reads as much of its protocol buffers as the tests need.</summary>
internal sealed class OtlpCollector : IAsyncDisposable
{
    private readonly ConcurrentQueue<(string Signal, byte[] Body, string Tenant)> _received = [];
    private readonly WebApplication _app;

    private OtlpCollector()
    {
        WebApplicationBuilder builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore();
        _app = builder.Build();
        _app.MapPost("/v1/{signal}", async (HttpContext context) =>
        {
            using var body = new MemoryStream();
            await context.Request.Body.CopyToAsync(body);
            _received.Enqueue(
                ((string)context.Request.RouteValues["signal"]!, body.ToArray(), $"{context.Request.Headers["tenant"]}")
            );
        });
    }

    public string Url => _app.Urls.Single();

    /// <summary>The last part of each path that was posted to, with the header <c>tenant</c> that came with it.</summary>
    public string[] Senders => [.. _received.Select(request => $"{request.Signal} {request.Tenant}").Distinct().Order()];

    // The numbers are those of opentelemetry/proto/trace/v1/trace.proto: resource_spans, scope_spans, spans, and the fields of a
    // span.
    public IEnumerable<ExportedSpan> Spans =>
        from request in _received
        where request.Signal == "traces"
        from span in Fields(request.Body, 1).SelectMany(resource => Fields(resource, 2)).SelectMany(scope => Fields(scope, 2))
        let silo = Fields(span, 9)
            .Where(attribute => Text(attribute, 1) == "jab.silo")
            .Select(attribute => Text(Fields(attribute, 2).Single(), 1))
            .SingleOrDefault()
        select new ExportedSpan(Text(span, 5), Hex(span, 1), Hex(span, 2), Hex(span, 4), silo);

    public static async Task<OtlpCollector> StartAsync()
    {
        var collector = new OtlpCollector();
        await collector._app.StartAsync();
        return collector;
    }

    /// <summary>All that was sent of a signal, in which its strings can be searched for.</summary>
    public string Raw(string signal) =>
        string.Concat(
            _received.Where(request => request.Signal == signal).Select(request => Encoding.Latin1.GetString(request.Body))
        );

    public ValueTask DisposeAsync() => _app.DisposeAsync();

    private static string Text(byte[] message, int number) => Encoding.UTF8.GetString(Fields(message, number).Single());

    private static string Hex(byte[] message, int number) =>
        Convert.ToHexStringLower(Fields(message, number).SingleOrDefault() ?? []);

    private static IEnumerable<byte[]> Fields(byte[] message, int number)
    {
        using var reader = new BinaryReader(new MemoryStream(message));
        while (reader.BaseStream.Position < message.Length)
        {
            int key = reader.Read7BitEncodedInt();
            byte[] value = (key & 7) switch
            {
                0 => BitConverter.GetBytes(reader.Read7BitEncodedInt64()),
                1 => reader.ReadBytes(8),
                2 => reader.ReadBytes(reader.Read7BitEncodedInt()),
                _ => reader.ReadBytes(4),
            };
            if (key >> 3 == number)
            {
                yield return value;
            }
        }
    }
}
