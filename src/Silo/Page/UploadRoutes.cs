using JabCluster.Contracts;
using JabCluster.Grains;
using JabCluster.Input;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;
using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.Primitives;

namespace JabCluster.Silo;

/// <summary>
/// Takes a data file as the body of a call and reads it as the command would, with the command's file options in the query.
/// </summary>
internal static class UploadRoutes
{
    private const string Options =
        "The body is a CSV, text or .xlsx file; the query may hold the command's file options, such as 'sheet' and 'missing'.";

    private const int MostGzipRatio = 1032;

    private static readonly string[] OwnParameters = ["name", "request", "label"];

    public static void Map(IEndpointRouteBuilder app)
    {
        RouteGroupBuilder files = app.MapGroup("/v1/files").WithTags("Files");
        files
            .MapPost("/columns", PreviewAsync)
            .WithName("listColumns")
            .Produces<ColumnPreview[]>()
            .WithSummary($"A file's columns with their first cells; nothing is stored. {Options}");
        files
            .MapPost("/jobs", SubmitAsync)
            .WithName("submitFile")
            .Produces<JobInfo>(StatusCodes.Status202Accepted)
            .WithSummary($"Submits a job on a file; 'request' is the request as JSON, by default a run of the mean. {Options}");
        files
            .MapPost("/campaigns", SubmitCampaignAsync)
            .WithName("submitCampaignFile")
            .Produces<JobInfo>(StatusCodes.Status202Accepted)
            .WithSummary("Submits the campaign whose file is the body.");
    }

    /// <summary>A campaign's file as people write it, with comments and single values for lists.</summary>
    private static async Task<IResult> SubmitCampaignAsync(
        HttpRequest call,
        SubmissionReader reader,
        JobIntake intake,
        [FromHeader(Name = "Idempotency-Key")] string? idempotencyKey,
        string? label,
        string? name
    )
    {
        JobInput Read(ArraySegment<byte> body) =>
            new(CampaignRequest.Parse(TextDecoder.ReadAllText(Open(body), name ?? "the file")), null);
        JobInfo job = await reader.WithBodyAsync(call, body =>
            intake.SubmitAsync(new PendingJob(body.Count, new JobTags(label, name), () => Read(body)), idempotencyKey)
        );
        return Accepted(call, job);
    }

    private static IResult Accepted(HttpRequest call, JobInfo job)
    {
        call.HttpContext.Response.Headers.Location = $"/v1/jobs/{job.Id}";
        return Results.Json(job, JabJson.Options, statusCode: StatusCodes.Status202Accepted);
    }

    private static async Task<IResult> PreviewAsync(
        HttpRequest call,
        SubmissionReader reader,
        JobIntake intake,
        string name = "the file"
    )
    {
        ReadOptions options = Reading(call.Query, intake);
        return Results.Json(
            await reader.WithBodyAsync(call, body =>
                intake.ParseAsync(UnpackedBytes(body, intake), () => DataFile.Preview(Open(body), name, options))
            ),
            JabJson.Options
        );
    }

    private static async Task<IResult> SubmitAsync(
        HttpRequest call,
        SubmissionReader reader,
        JobIntake intake,
        string? request,
        [FromHeader(Name = "Idempotency-Key")] string? idempotencyKey,
        string? label,
        string? name
    )
    {
        AnalysisRequest analysis = request is null
            ? new RunRequest()
            : JabJson.ReadRequest(request) as AnalysisRequest
                ?? throw new JabInputException(
                    InputFault.ConflictingOptions,
                    "This kind of request takes no file. Post it to /v1/jobs."
                );
        ReadOptions options = Reading(call.Query, intake).For(analysis) with
        {
            MaxRows = Math.Min(intake.Limits.MaxRows, DataSet.MaxRows),
        };
        JobInput Read(ArraySegment<byte> body)
        {
            FileData file = DataFile.Read(Open(body), name ?? "the file", options, call.HttpContext.RequestAborted);
            return new JobInput(file.Fit(analysis), file.Data);
        }

        JobInfo job = await reader.WithBodyAsync(call, body =>
            intake.SubmitAsync(
                new PendingJob(UnpackedBytes(body, intake), new JobTags(label, name), () => Read(body)),
                idempotencyKey
            )
        );
        return Accepted(call, job);
    }

    private static MemoryStream Open(ArraySegment<byte> body) => new(body.Array!, body.Offset, body.Count, writable: false);

    // Memory is set aside by the size of a body, so a packed one counts as the most that it could hold.
    private static long UnpackedBytes(ArraySegment<byte> body, JobIntake intake) =>
        DataFile.IsGzip(body) ? Math.Min((long)body.Count * MostGzipRatio, intake.Limits.MaxBodyBytes) : body.Count;

    private static ReadOptions Reading(IQueryCollection query, JobIntake intake)
    {
        try
        {
            return ParseOptions(query) with { MaxUnpackedBytes = intake.Limits.MaxBodyBytes };
        }
        catch (JabInputException problem)
        {
            throw new BadParameterException(JobError.Of(problem));
        }
    }

    // A misspelt option is an error, since ignoring it would change the answer in silence.
    private static ReadOptions ParseOptions(IQueryCollection query)
    {
        List<string> known = [.. OwnParameters];
        StringValues Given(string option)
        {
            // Messages spell missing-code as missingCode, like the members of a request.
            string[] spellings = [.. new[] { option, TermSpelling.CamelCase(option) }.Distinct()];
            known.AddRange(spellings);
            return new StringValues([.. spellings.SelectMany(spelling => query[spelling])]);
        }

        ReadOptions options = OptionText.Reading(option => Given(option), option => Given(option).OfType<string>());
        return query.Keys.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is string unknown
            ? throw new JabInputException(
                InputFault.UnknownName,
                $"There is no file option '{unknown}'.{Spelling.Suggestion(unknown, known)} The analysis's options go "
                    + $"in 'request'."
            )
            : options;
    }
}
