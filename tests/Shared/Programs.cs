namespace JabCluster.Tests;

/// <summary>Finds the programs that tests start.</summary>
internal static class Programs
{
    /// <summary>
    /// A program on PATH or among Debian's PostgreSQL binaries. Without it the test is skipped, or under CI=true fails.
    /// </summary>
    public static string Find(string name)
    {
        const string Postgres = "/usr/lib/postgresql";
        IEnumerable<string> postgres = Directory.Exists(Postgres)
            ? Directory.GetDirectories(Postgres).OrderDescending().Select(version => Path.Combine(version, "bin"))
            : [];
        string? found = postgres
            .Concat((Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator))
            .Select(folder => Path.Combine(folder, name))
            .FirstOrDefault(File.Exists);
        if (found is null && Environment.GetEnvironmentVariable("CI") == "true")
        {
            Assert.Fail($"{name} is not installed, and CI must run every test.");
        }

        Assert.SkipWhen(found is null, $"{name} is not installed.");
        return found;
    }

    /// <summary>
    /// An executable of this solution, built in the tests' own configuration. The test project must reference its project.
    /// </summary>
    public static string Built(string project, string executable)
    {
        var own = new DirectoryInfo(AppContext.BaseDirectory);
        return Path.Combine(
            own.Parent!.Parent!.FullName,
            project,
            own.Name,
            executable + (OperatingSystem.IsWindows() ? ".exe" : "")
        );
    }
}
