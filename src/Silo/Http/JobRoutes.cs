using JabCluster.Contracts;
using JabCluster.Grains;
using JabCluster.Statistics;
using Microsoft.AspNetCore.Mvc;

namespace JabCluster.Silo;

internal static class JobRoutes
{
    public static void Map(IEndpointRouteBuilder app)
    {
        RouteGroupBuilder jobs = app.MapGroup("/v1/jobs").WithTags("Jobs");
        jobs.MapPost("", SubmitAsync)
            .WithName(ApiDocument.SubmitOperation)
            .Produces<JobInfo>(StatusCodes.Status202Accepted)
            .WithSummary("Validates and stores a job. Repeating it with the same Idempotency-Key returns the same job.");
        jobs.MapGet("", ListAsync)
            .WithName("listJobs")
            .Produces<JobPage>()
            .WithSummary("Jobs, newest first. Pass a page's 'next' as 'before' to get the following page.");
        jobs.MapGet("/{id}", async (string id, JobService service) => Json(await service.GetAsync(id)))
            .WithName("getJob")
            .Produces<JobInfo>()
            .WithSummary("A job's status, progress and running estimates.");
        jobs.MapGet("/{id}/events", JobEvents.StreamAsync)
            .WithName("watchJob")
            .Produces<JobInfo>(contentType: JobEvents.MediaType)
            .WithSummary("Server-sent events, each holding the job, until it ends. Resume with Last-Event-ID.");
        jobs.MapGet("/{id}/result", ResultAsync)
            .WithName("getResult")
            .Produces<JobResult>()
            .WithSummary("The result of a job that succeeded; 'detailed' adds what reports are drawn from.");
        jobs.MapGet("/{id}/input", async (string id, JobService service) =>
                Results.Bytes(await service.PackedInputAsync(id), Submission.MediaType)
            )
            .WithName("getInput")
            .Produces<byte[]>(contentType: Submission.MediaType)
            .WithSummary("The job's request and data in the binary form, which can be submitted again as it is.");
        jobs.MapPost("/{id}/cancel", async (string id, JobService service) => Json(await service.CancelAsync(id)))
            .WithName("cancelJob")
            .Produces<JobInfo>()
            .WithSummary("Cancels a job. One that has ended stays as it is.");
        jobs.MapDelete("/{id}", DeleteAsync)
            .WithName("deleteJob")
            .Produces(StatusCodes.Status204NoContent)
            .WithSummary("Deletes a job that has ended, with its result and any data that no other job uses.");
        DrawRoutes.Map(jobs);
        app.MapGet("/v1/silos", async (JobService service) => Json(await service.SilosAsync()))
            .WithTags("Silos")
            .WithName("listSilos")
            .Produces<SiloList>()
            .WithSummary("The silos and their load.");
    }

    private static IResult Json<T>(T value, int status = StatusCodes.Status200OK) =>
        Results.Json(value, JabJson.Options, statusCode: status);

    private static async Task<IResult> SubmitAsync(
        HttpContext context,
        SubmissionReader reader,
        [FromHeader(Name = "Idempotency-Key")] string? idempotencyKey,
        string? label,
        string? file
    )
    {
        JobInfo job = await reader.SubmitAsync(context.Request, idempotencyKey, new JobTags(label, file));
        context.Response.Headers.Location = $"/v1/jobs/{job.Id}";
        return Json(job, StatusCodes.Status202Accepted);
    }

    private static async Task<IResult> ListAsync(JobService service, string? status, string? before, int limit = 100)
    {
        JobStatus wanted = default;
        if (status is not null && !OptionNames.TryParse(status, out wanted))
        {
            throw new BadParameterException(
                $"'status' must be one of {string.Join(", ", OptionNames.All<JobStatus>())}.",
                InputFault.OutOfRange
            );
        }

        return JobService.PageFault(before, limit) is string fault
            ? throw new BadParameterException(fault, InputFault.OutOfRange)
            : Json(await service.ListAsync(status is null ? null : wanted, before, limit));
    }

    private static async Task<IResult> ResultAsync(string id, HttpRequest request, JobService service, bool detailed = false)
    {
        // Browsers, curl and later SDKs all send one of these.
        bool isFirstSdk = request.Headers.UserAgent.Count == 0 && request.Headers.Accept.Count == 0;
        string result = await service.ResultJsonAsync(id, detailed, isFirstSdk ? Vocabulary.FirstRelease : null);
        return Results.Text(result + "\n", "application/json; charset=utf-8");
    }

    private static async Task<IResult> DeleteAsync(string id, JobService service)
    {
        await service.DeleteAsync(id);
        return Results.NoContent();
    }
}
