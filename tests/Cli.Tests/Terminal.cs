namespace JabCluster.Cli.Tests;

internal sealed record Outcome(int Status, string Output, string Errors)
{
    /// <summary>The output with its line breaks and padding as single spaces.</summary>
    public string Prose => string.Join(' ', Output.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
}

/// <summary>A shell with the built jab on its PATH, in a scratch folder that holds a copy of the sample data.</summary>
internal sealed class Terminal : IDisposable
{
    public Terminal()
    {
        foreach (string file in Directory.GetFiles(Path.Combine(Repository.Root, "data")))
        {
            Files.Write(Path.Combine("data", Path.GetFileName(file)), File.ReadAllText(file));
        }
    }

    public static string BuiltFolder { get; } = Path.GetDirectoryName(Programs.Built("Cli", "jab"))!;

    public Scratch Files { get; } = new();

    public ChildProcess Start(string script) =>
        new(
            Programs.Find("sh"),
            ["-c", script],
            new Dictionary<string, string>
            {
                ["PATH"] = BuiltFolder + Path.PathSeparator + Environment.GetEnvironmentVariable("PATH"),
            },
            Files.Folder
        );

    public async Task<Outcome> RunAsync(string script)
    {
        using ChildProcess shell = Start(script);
        return new Outcome(await shell.ExitAsync(), shell.Output, shell.Errors);
    }

    /// <summary>Runs a script that must succeed and write nothing to standard error.</summary>
    public async Task<Outcome> SucceedAsync(string script)
    {
        Outcome outcome = await RunAsync(script);
        Assert.True(outcome is { Status: 0, Errors: "" }, $"{script}\nended with status {outcome.Status}: {outcome.Errors}");
        return outcome;
    }

    public void Dispose() => Files.Dispose();
}
