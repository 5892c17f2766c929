using JabCluster.Contracts;
using JabCluster.Grains;
using JabCluster.Reports;
using JabCluster.Statistics;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Silo;

/// <summary>A finished run's draws as CSV. Each call makes them again, outside the queue, so it is kept small.</summary>
internal static class DrawRoutes
{
    private const string MediaType = "text/csv";
    private const string Elsewhere = "The command and the library can save more.";
    private const int MostRows = 1_000_000;
    private const int MostNumbers = 2_000_000;
    private const double MostSeconds = 5;

    // Up to 25 characters, in a buffer that doubles and is then copied.
    private const int BytesOfNumber = 3 * 25;

    public static void Map(RouteGroupBuilder jobs)
    {
        jobs.MapGet("/{id}/replicates", (string id, long? count, HttpContext context) =>
                AnswerAsync(id, count, wantsIndices: false, context)
            )
            .WithName("getReplicates")
            .Produces<string>(contentType: MediaType)
            .WithSummary("The statistic on each replicate of a run that succeeded, or on the first 'count', as CSV.");
        jobs.MapGet("/{id}/indices", (string id, long? count, HttpContext context) =>
                AnswerAsync(id, count, wantsIndices: true, context)
            )
            .WithName("getIndices")
            .Produces<string>(contentType: MediaType)
            .WithSummary("The data rows, from 1, that each replicate of a run drew, or the first 'count', as CSV.");
    }

    private static async Task<IResult> AnswerAsync(string id, long? count, bool wantsIndices, HttpContext context)
    {
        if (count < 1)
        {
            throw new BadParameterException("'count' must be at least 1.", InputFault.OutOfRange);
        }

        IServiceProvider services = context.RequestServices;
        (JobInput input, JobResult answer) = await services.GetRequiredService<JobService>().ReportSourceAsync(id);
        if ((input, answer) is not ({ Request: RunRequest request, Data: DataSet data }, RunResult result))
        {
            throw new JabInputException(InputFault.NotDefined, $"Job {id} is not of the kind run, so it has no draws.");
        }

        if (Math.Max(data.Rows, result.Horizon ?? 0) > MostRows)
        {
            throw new JabInputException(InputFault.OverLimit, $"A server gives draws of at most {MostRows:N0} rows. {Elsewhere}");
        }

        StatisticRegistry statistics = services.GetRequiredService<StatisticRegistry>();
        RunRequest drawing = request with { Jab = JabMethod.Off, Calibrate = false };
        long bytes =
            MemoryNeed.Of(drawing, data.Rows, data.Columns.Count, statistics).Total(threads: 1) + (BytesOfNumber * MostNumbers);
        byte[] csv = await services
            .GetRequiredService<IntakeMemory>()
            .RunAsync(services.GetRequiredService<Caller>(), bytes, () =>
                Write(
                    new Draws(data, request, result, statistics),
                    Math.Min(count ?? long.MaxValue, result.Replicates),
                    wantsIndices,
                    context.RequestAborted
                )
            );
        return Results.Bytes(csv, $"{MediaType}; charset=utf-8");
    }

    private static byte[] Write(Draws draws, long count, bool wantsIndices, CancellationToken cancellation)
    {
        Resampler source = draws.Source;
        long most = wantsIndices
            ? MostNumbers / source.Layout.ResampleRows
            : (long)Math.Clamp(MostSeconds / source.ReplicateSeconds(CostModel.Current), 1, MostNumbers / source.Components);
        if (count > most)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"A server gives at most {MostNumbers:N0} numbers and {MostSeconds} seconds' work in one call. "
                    + $"For the first of this job's replicates, set 'count' to {most} or less. {Elsewhere}"
            );
        }

        using var bytes = new MemoryStream();
        using (var csv = new StreamWriter(bytes, leaveOpen: true))
        {
            Action<TextWriter, Draws, CancellationToken> write = wantsIndices ? DrawsCsv.WriteIndices : DrawsCsv.WriteReplicates;
            write(csv, draws.First(count), cancellation);
        }

        return bytes.ToArray();
    }
}
