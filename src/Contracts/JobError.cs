using System.Text.Json.Serialization;
using JabCluster.Statistics;

namespace JabCluster.Contracts;

/// <summary>Why a job failed.</summary>
/// <param name="Code">
/// <see cref="Problem.InvalidInput"/> if the data turned out not to suit the request, else <see cref="Problem.JobFailed"/>.
/// </param>
/// <param name="Message">The reason, in one line.</param>
[GenerateSerializer, Immutable, Alias("jab.job-error")]
public sealed record JobError([property: Id(0)] Problem Code, [property: Id(1)] string Message)
{
    /// <summary>For bad input, its <see cref="JabInputException.Code"/>.</summary>
    [Id(2), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Reason { get; init; }

    /// <summary>For bad input, its <see cref="JabInputException.Option"/>.</summary>
    [Id(3), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Option { get; init; }

    /// <summary>The message as <see cref="Statistics.Wording.Template"/> gives it, where it names an option.</summary>
    [Id(4), JsonInclude, JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    internal string? Template { get; init; }

    internal Wording Wording => Template is null ? Message : Wording.FromTemplate(Template);

    internal static JobError Of(JabInputException problem) =>
        new(Problem.InvalidInput, problem.Wording.In(Terms.Http))
        {
            Reason = problem.Code,
            Option = problem.Option,
            Template = problem.Wording.FirstOption is null ? null : problem.Wording.Template,
        };

    internal JabInputException ToInputException() => new(Reason ?? InputFault.InvalidInput, Wording, Option);
}
