using JabCluster.Contracts;
using JabCluster.Grains;

namespace JabCluster.Silo;

/// <summary>Reads the body of a submission, in JSON or the SDK's binary form, and passes it to the intake.</summary>
internal sealed class SubmissionReader(JobIntake intake) : IDisposable
{
    private const int SmallBytes = 1 << 20;

    // A body is held whole until it is stored, so only a few large ones are read at a time.
    private readonly SemaphoreSlim _largeBodies = new(4);

    public Task<JobInfo> SubmitAsync(HttpRequest request, string? idempotencyKey)
    {
        // Anything else is taken for JSON, since curl calls its bodies forms unless told otherwise.
        bool binary = request.ContentType?.StartsWith(Submission.MediaType, StringComparison.OrdinalIgnoreCase) == true;
        return WithBodyAsync(request, bytes =>
            intake.SubmitAsync(
                () => binary ? Submission.Unpack(bytes) : JsonSubmission.Read(bytes, intake.CheckRows),
                idempotencyKey
            )
        );
    }

    public async Task<T> WithBodyAsync<T>(HttpRequest request, Func<ArraySegment<byte>, Task<T>> use)
    {
        intake.CheckSize(request.ContentLength ?? 0);
        SemaphoreSlim? turn = request.ContentLength <= SmallBytes ? null : _largeBodies;
        await (turn?.WaitAsync(request.HttpContext.RequestAborted) ?? Task.CompletedTask);
        try
        {
            using var body = new MemoryStream((int)(request.ContentLength ?? 0));
            await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
            return await use(new ArraySegment<byte>(body.GetBuffer(), 0, (int)body.Length));
        }
        catch (BadHttpRequestException problem) when (problem.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            // A body without a length is stopped by Kestrel, in words that do not name the setting.
            intake.CheckSize(long.MaxValue);
            throw;
        }
        finally
        {
            turn?.Release();
        }
    }

    public void Dispose() => _largeBodies.Dispose();
}
