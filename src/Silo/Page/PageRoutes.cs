using JabCluster.Contracts;
using JabCluster.Grains;
using JabCluster.Reports;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Silo;

/// <summary>The page at <c>/</c> and a job's report.</summary>
internal static class PageRoutes
{
    private const string Html = "text/html; charset=utf-8";
    private const string PlainText = "text/plain; charset=utf-8";

    // A report that is fetched with the key opens as a blob, which inherits this policy; so its style sheet is admitted too.
    private static readonly string Policy =
        $"default-src 'none'; script-src 'self'; style-src 'self' {HtmlPage.StyleSource}; connect-src 'self'; "
        + $"img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public static void Map(IEndpointRouteBuilder app)
    {
        // These hold no data, and must load before the page can ask for a key.
        RouteGroupBuilder open = app.MapGroup("").AllowAnonymous().ExcludeFromDescription();
        open.MapGet("/", (HttpResponse response) => Asset("index.html", response));
        open.MapGet("/page/{name}", Asset);
        open.MapGet("/page/settings", (ServerOptions options) =>
            Results.Json(new Settings(options.HasKeys(), options.Limits.MaxBodyBytes, OptionNames.All<Scheme>()))
        );

        app.MapGet("/page/answers/{id}", AnswerAsync).ExcludeFromDescription();
        app.MapGet("/v1/jobs/{id}/report", ReportAsync)
            .WithTags("Jobs")
            .WithName("getReport")
            .Produces<string>(contentType: "text/html")
            .WithSummary(
                "The report of a job that succeeded, as one self-contained HTML file; "
                    + "'name' is what to call its data file, if not what the job recorded."
            );
        app.MapGet("/v1/jobs/{id}/table", TableAsync)
            .WithTags("Jobs")
            .WithName("getTable")
            .Produces<string>(contentType: "text/csv")
            .WithSummary("The numbers of a job that succeeded as CSV; for a campaign, 'format' may also be markdown or latex.");
        UploadRoutes.Map(app);
    }

    private static IResult Asset(string name, HttpResponse response)
    {
        if (typeof(PageRoutes).Assembly.GetManifestResourceStream($"page/{name}") is not Stream content)
        {
            return Results.NotFound();
        }

        response.Headers.ContentSecurityPolicy = Policy;
        response.Headers.CacheControl = "no-cache";
        return Results.Stream(
            content,
            Path.GetExtension(name) switch
            {
                ".js" => "text/javascript; charset=utf-8",
                ".css" => "text/css; charset=utf-8",
                ".html" => Html,
                _ => PlainText,
            }
        );
    }

    private static async Task<IResult> AnswerAsync(string id, JobService jobs, SideLane side)
    {
        string result = await jobs.ResultJsonAsync(id, detailed: false, Vocabulary.ThisRelease);
        return Results.Json(await side.RunAsync(() => PageAnswer.Of(JabJson.ReadResult(result))), JabJson.Options);
    }

    private static async Task<IResult> TableAsync(string id, JobService jobs, SideLane side, string format = "csv")
    {
        string json = await jobs.ResultJsonAsync(id, detailed: false, Vocabulary.ThisRelease);
        string text = await side.RunAsync(() =>
            (format, JabJson.ReadResult(json)) switch
            {
                ("csv", JobResult result) => CsvReport.Render(result),
                ("markdown", CampaignResult campaign) => CampaignText.Markdown(campaign),
                ("latex", CampaignResult campaign) => CampaignText.Latex(campaign),
                _ => throw new BadParameterException(
                    "'format' must be csv, or for a campaign markdown or latex.",
                    InputFault.OutOfRange
                ),
            }
        );
        return Results.Text(text, format == "csv" ? "text/csv; charset=utf-8" : PlainText);
    }

    private static async Task<IResult> ReportAsync(
        string id,
        string? name,
        JobService jobs,
        Caller caller,
        IntakeMemory memory,
        StatisticRegistry statistics,
        HttpResponse response
    )
    {
        ((JobRequest request, DataSet? data), JobResult result) = await jobs.ReportSourceAsync(id);
        name ??= (await jobs.GetAsync(id)).File;
        string? command = request is AnalysisRequest analysis
            ? CommandText.Of(analysis, name ?? "FILE", result.Warnings, data)
            : null;
        string report = await memory.RunAsync(caller, ReportBytes(request, data, statistics), () =>
            HtmlReport.Render(request, result, data, name, command)
        );
        response.Headers.ContentSecurityPolicy = $"{HtmlPage.ContentSecurityPolicy}; frame-ancestors 'none'";
        return Results.Text(report, Html);
    }

    /// <summary>A report binds the statistic to its data again, as planning does.</summary>
    private static long ReportBytes(JobRequest request, DataSet? data, StatisticRegistry statistics)
    {
        try
        {
            return MemoryNeed.OfPlanning(request, data?.Rows ?? 0, data?.Columns.Count ?? 0, statistics);
        }
        catch (JabInputException)
        {
            // This silo lacks the statistic, so its report leaves out the plots that need it.
            return 0;
        }
    }

    private sealed record Settings(bool NeedsKey, int MaxBytes, IReadOnlyList<string> Schemes);
}
