using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using JabCluster.Contracts;
using JabCluster.Grains;
using JabCluster.Statistics;
using Microsoft.AspNetCore.WebUtilities;

namespace JabCluster.Silo;

/// <summary>RFC 9457 problem details, with a <c>code</c> for programs.</summary>
internal sealed record ProblemBody(string Type, string Title, int Status, string Detail, Problem Code)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Reason { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Option { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Template { get; init; }
}

/// <summary>Turns every refusal and fault into problem details, so a route only has to throw.</summary>
internal static class Problems
{
    public const string MediaType = "application/problem+json";

    // Details quote names and JSON for a person to read; the media type and nosniff keep a browser from taking them for a page.
    private static readonly JsonSerializerOptions Readable = new(JabJson.Options)
    {
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static JabClusterException Unavailable(string reason) => new(Problem.Unavailable, reason);

    public static async Task CatchAsync(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (
                context.Response is
                { HasStarted: false, StatusCode: StatusCodes.Status404NotFound or StatusCodes.Status405MethodNotAllowed }
            )
            {
                await WriteAsync(
                    context,
                    context.Response.StatusCode,
                    new JobError(
                        Problem.Unexpected,
                        "There is no such route with this method. /openapi/v1.json lists the routes."
                    )
                );
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // The caller has gone, so there is nobody to tell.
        }
        catch (BadHttpRequestException problem) when (!context.Response.HasStarted)
        {
            await WriteAsync(
                context,
                problem.StatusCode,
                new JobError(Problem.InvalidInput, BadRequests.Explain(problem)) { Reason = InputFault.Malformed }
            );
        }
        catch (BadParameterException problem) when (!context.Response.HasStarted)
        {
            await WriteAsync(context, StatusCodes.Status400BadRequest, problem.Error);
        }
        catch (Exception problem) when (!context.Response.HasStarted)
        {
            JabClusterException refusal = Refusals.For(problem);
            if (Refusals.IsUnexplained(refusal))
            {
                context.RequestServices.GetRequiredService<ILogger<JabServer>>().RequestFailed(problem);
            }

            await WriteAsync(context, StatusOf(refusal.Error), refusal.Error);
        }
    }

    private static int StatusOf(JobError error) =>
        error.Code switch
        {
            Problem.InvalidInput => StatusCodes.Status422UnprocessableEntity,
            Problem.TooLarge => StatusCodes.Status413PayloadTooLarge,
            Problem.QueueFull => StatusCodes.Status429TooManyRequests,
            Problem.NotFound => StatusCodes.Status404NotFound,
            Problem.NotFinished or Problem.JobFailed or Problem.JobCancelled => StatusCodes.Status409Conflict,
            Problem.Unauthorized => StatusCodes.Status401Unauthorized,
            Problem.Forbidden => StatusCodes.Status403Forbidden,
            Problem.Unavailable => StatusCodes.Status503ServiceUnavailable,
            Problem.Unexpected when error.Reason == StoreHealth.UnusableReason => StatusCodes.Status507InsufficientStorage,
            Problem.Unexpected => StatusCodes.Status500InternalServerError,
        };

    private static Task WriteAsync(HttpContext context, int status, JobError error)
    {
        Problem code = error.Code;
        HttpResponse response = context.Response;
        response.StatusCode = status;
        response.Headers.WWWAuthenticate = code == Problem.Unauthorized ? "Bearer" : null;
        response.Headers.RetryAfter = code is Problem.QueueFull or Problem.Unavailable ? "5" : null;
        if (code == Problem.Unavailable && HttpProtocol.IsHttp11(context.Request.Protocol))
        {
            // A load balancer picks a silo for each connection, so the next try may reach one that can serve it.
            response.Headers.Connection = "close";
        }

        var body = new ProblemBody("about:blank", ReasonPhrases.GetReasonPhrase(status), status, error.Message, code)
        {
            Reason = error.Reason,
            Option = error.Option,
            Template = error.Template,
        };
        return response.WriteAsJsonAsync(body, Readable, MediaType);
    }
}
