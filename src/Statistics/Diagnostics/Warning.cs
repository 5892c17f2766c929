using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>Something that a reader of the result should know.</summary>
/// <param name="Code">A stable name for programs, such as <c>jab-unresolved</c>.</param>
/// <param name="Message">What it means and what to do.</param>
public sealed record Warning(string Code, string Message)
{
    /// <summary>How much it matters. A code that this release does not know calls for caution.</summary>
    [JsonIgnore]
    public WarningSeverity Severity => WarningKind.Of(Code)?.Severity ?? WarningSeverity.Caution;
}

/// <summary>How much a <see cref="Warning"/> matters.</summary>
public enum WarningSeverity
{
    /// <summary>It records a choice that was made.</summary>
    Note,

    /// <summary>The answer may mislead, or a part of it is missing.</summary>
    Caution,
}
