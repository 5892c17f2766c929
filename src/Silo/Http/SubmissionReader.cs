using JabCluster.Contracts;
using JabCluster.Grains;

namespace JabCluster.Silo;

/// <summary>Reads the body of a submission, in JSON or the SDK's binary form, and passes it to the intake.</summary>
internal sealed class SubmissionReader(Caller caller, JobIntake intake, UploadBudget uploads)
{
    public Task<JobInfo> SubmitAsync(HttpRequest request, string? idempotencyKey, JobTags tags)
    {
        // Anything else is taken for JSON, since curl calls its bodies forms unless told otherwise.
        bool binary = request.ContentType?.StartsWith(Submission.MediaType, StringComparison.OrdinalIgnoreCase) == true;
        return WithBodyAsync(request, bytes =>
            intake.SubmitAsync(
                new PendingJob(bytes.Count, tags, () =>
                    binary ? Submission.Unpack(bytes) : JsonSubmission.Read(bytes, intake.CheckRows)
                ),
                idempotencyKey
            )
        );
    }

    public async Task<T> WithBodyAsync<T>(HttpRequest request, Func<ArraySegment<byte>, Task<T>> use)
    {
        intake.CheckSize(request.ContentLength ?? 0);
        try
        {
            return await uploads.ReceiveAsync(request, caller, use);
        }
        catch (BadHttpRequestException problem) when (problem.StatusCode == StatusCodes.Status413PayloadTooLarge)
        {
            // A body without a length is stopped by Kestrel, in words that do not name the setting.
            intake.CheckSize(long.MaxValue);
            throw;
        }
    }
}
