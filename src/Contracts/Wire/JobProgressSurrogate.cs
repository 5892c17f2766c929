using System.Text.Json;
using JabCluster.Statistics;

namespace JabCluster.Contracts;

/// <summary>
/// Carries progress through Orleans, which Statistics knows nothing of, in the JSON form that HTTP and the store use.
/// </summary>
[GenerateSerializer, Alias("jab.job-progress")]
internal struct JobProgressSurrogate
{
    [Id(0)]
    public string Json;
}

[RegisterConverter]
internal sealed class JobProgressConverter : IConverter<JobProgress, JobProgressSurrogate>
{
    public JobProgress ConvertFromSurrogate(in JobProgressSurrogate surrogate) =>
        JsonSerializer.Deserialize<JobProgress>(surrogate.Json, JabJson.Options)!;

    public JobProgressSurrogate ConvertToSurrogate(in JobProgress value) =>
        new() { Json = JsonSerializer.Serialize(value, JabJson.Options) };
}
