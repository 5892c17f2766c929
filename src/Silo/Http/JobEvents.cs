using System.Text.Json;
using JabCluster.Contracts;
using JabCluster.Grains;
using JabCluster.Statistics;
using Microsoft.AspNetCore.Mvc;

namespace JabCluster.Silo;

/// <summary>A job as server-sent events. Each event is the whole job, so a reader that missed some has missed nothing.</summary>
internal static class JobEvents
{
    public const string MediaType = "text/event-stream";

    public static async Task StreamAsync(
        string id,
        HttpContext context,
        JobService service,
        IHostApplicationLifetime lifetime,
        [FromHeader(Name = "Last-Event-ID")] long? lastEventId
    )
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(context.RequestAborted, lifetime.ApplicationStopping);
        HttpResponse response = context.Response;
        long seen = lastEventId ?? -1;
        JobInfo job = service.RequireMoving(await service.GetAsync(id), seen);
        if (job.IsFinished && job.Sequence == seen)
        {
            // This is how a browser's EventSource is told not to come back.
            response.StatusCode = StatusCodes.Status204NoContent;
            return;
        }

        response.ContentType = MediaType;
        response.Headers.CacheControl = "no-store";
        response.Headers["X-Accel-Buffering"] = "no";
        try
        {
            while (true)
            {
                bool isNews = job.Sequence > seen || job.IsFinished;
                await response.WriteAsync(
                    isNews
                        ? $"id: {job.Sequence}\ndata: {JsonSerializer.Serialize(job, JabJson.Options)}\n\n"
                        : ": heartbeat\n\n",
                    stop.Token
                );
                if (job.IsFinished)
                {
                    return;
                }

                seen = Math.Max(seen, job.Sequence);
                job = await service.NextAsync(id, seen).WaitAsync(stop.Token);
            }
        }
        catch (Exception problem) when (problem is OperationCanceledException or JobStoreException or JabClusterException)
        {
            // The stream ends before the job does, so the reader reconnects and is told why, or is served by another silo.
        }
    }
}
