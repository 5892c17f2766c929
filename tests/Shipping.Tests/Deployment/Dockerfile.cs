using System.Text.Json;

namespace JabCluster.Shipping.Tests;

/// <summary>What deploy/Dockerfile and .dockerignore say.</summary>
internal static class Dockerfile
{
    private static readonly string[] Lines = File.ReadAllText(Path.Combine(Repository.Root, "deploy", "Dockerfile"))
        .Replace("\\\n", " ", StringComparison.Ordinal)
        .Split('\n');

    /// <summary>The top-level files and folders that reach the build.</summary>
    public static IEnumerable<string> Context =>
        File.ReadLines(Path.Combine(Repository.Root, ".dockerignore"))
            .Where(line => line.StartsWith('!'))
            .Select(line => line[1..]);

    /// <summary>The arguments of its dotnet command.</summary>
    public static IEnumerable<string> Publish => Words("RUN").SkipWhile(word => word != "dotnet").Skip(1);

    public static string[] EntryPoint => JsonSerializer.Deserialize<string[]>(Last("ENTRYPOINT"))!;

    public static string User => Last("USER");

    public static string[] Words(string instruction) => Last(instruction).Split(' ', StringSplitOptions.RemoveEmptyEntries);

    private static string Last(string instruction) =>
        Lines.Last(line => line.StartsWith(instruction + " ", StringComparison.Ordinal))[(instruction.Length + 1)..];
}
