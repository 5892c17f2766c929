using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>What to compute. JSON names are the command's options in camel case; a null option takes its default.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(RunRequest), "run")]
[JsonDerivedType(typeof(VarianceRequest), "variance")]
[JsonDerivedType(typeof(BlockLengthRequest), "block-length")]
[JsonDerivedType(typeof(CompareRequest), "compare")]
[JsonDerivedType(typeof(EachRequest), "each")]
[JsonDerivedType(typeof(Campaigns.CampaignRequest), "campaign")]
public abstract record JobRequest
{
    private protected JobRequest() { }

    /// <summary>Fixes every random draw: the same request gives the same bytes.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>
    /// The fingerprints of the plug-ins and programs that it must run with, by name. A server fills them in as it accepts a job.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? Code { get; init; }
}
