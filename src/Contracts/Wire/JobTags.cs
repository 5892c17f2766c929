using JabCluster.Statistics;

namespace JabCluster.Contracts;

/// <summary>What a submitter says about a job. It changes neither the result nor what an idempotency key stands for.</summary>
internal sealed record JobTags(string? Label = null, string? File = null)
{
    // Orleans carries them in the request context, which an earlier silo ignores.
    public const string LabelKey = "jab.label";
    public const string FileKey = "jab.file";

    private const int MaxLength = 200;

    public static JobTags None { get; } = new();

    /// <summary>A name that is only recorded is cut and not refused, and never in the middle of a character.</summary>
    public static string Shorten(string name) =>
        name.Length <= MaxLength
            ? name
            : name[..(char.IsHighSurrogate(name[MaxLength - 2]) ? MaxLength - 2 : MaxLength - 1)] + "…";

    /// <exception cref="JabInputException">The label is too long or not one line.</exception>
    public JobTags Checked()
    {
        if (Label is not null && (Label.Length > MaxLength || Label.Any(char.IsControl)))
        {
            throw new JabInputException(InputFault.OutOfRange, $"A label must be one line of at most {MaxLength} characters.");
        }

        return new JobTags(string.IsNullOrEmpty(Label) ? null : Label, string.IsNullOrEmpty(File) ? null : Shorten(File));
    }
}
