using System.Text.RegularExpressions;
using JabCluster.Contracts;

namespace JabCluster.Silo;

/// <summary>A query parameter or the body's syntax is wrong, which is status 400. The message is for the caller.</summary>
internal sealed class BadParameterException(JobError error) : Exception(error.Message)
{
    public BadParameterException(string message, string reason)
        : this(new JobError(Problem.InvalidInput, message) { Reason = reason }) { }

    public JobError Error => error;
}

/// <summary>Says in the API's own words what Kestrel and ASP.NET say in those of .NET.</summary>
internal static partial class BadRequests
{
    public static string Explain(BadHttpRequestException problem)
    {
        if (problem.StatusCode == StatusCodes.Status408RequestTimeout)
        {
            return "The body arrived too slowly, or stopped. Send it again; after 5 s it must average 240 bytes a second.";
        }

        Match parameter = UnboundParameter().Match(problem.Message);
        if (!parameter.Success)
        {
            return "The request is not well-formed HTTP, or its body ends before its stated length.";
        }

        string name = parameter.Groups["name"].Value == "lastEventId" ? "Last-Event-ID" : parameter.Groups["name"].Value;
        string wanted = parameter.Groups["type"].Value.Contains("bool", StringComparison.OrdinalIgnoreCase)
            ? "true or false"
            : "a whole number";
        return $"'{name}' must be {wanted}, given once.";
    }

    [GeneratedRegex("""^Failed to bind parameter "(?<type>[^"]+) (?<name>\w+)" """)]
    private static partial Regex UnboundParameter();
}
