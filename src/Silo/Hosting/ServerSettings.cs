using Microsoft.Extensions.Configuration;

namespace JabCluster.Silo;

/// <summary>Where settings come from. Later sources win: defaults, the environment, secret files, the command line.</summary>
internal static class ServerSettings
{
    public const string DefaultUrl = "http://127.0.0.1:5080";

    private static readonly Dictionary<string, string> Switches = new()
    {
        ["--data"] = "Jab:Data",
        ["--threads"] = "Jab:Threads",
    };

    private static readonly Dictionary<string, string?> Defaults = new()
    {
        ["Logging:LogLevel:Default"] = "Warning",
        ["Logging:LogLevel:JabCluster"] = "Information",
        ["Logging:LogLevel:Microsoft.Hosting.Lifetime"] = "Information",

        // These two raise false alarms at a start: that server GC is off, which is deliberate, and that a check has hung before
        // its first run.
        ["Logging:LogLevel:Orleans.Runtime.Watchdog"] = "Error",
        ["Logging:LogLevel:Orleans.Runtime.Silo"] = "Error",
        ["Logging:LogLevel:Orleans.Runtime.SiloLifecycleSubject"] = "Critical",

        // A failure to start is reported by the caller, in one line.
        ["Logging:LogLevel:Microsoft.Extensions.Hosting"] = "Critical",
        ["Logging:Console:FormatterName"] = "simple",
        ["Logging:Console:FormatterOptions:SingleLine"] = "true",
        ["Logging:Console:FormatterOptions:UseUtcTimestamp"] = "true",

        // A reader that has stopped reading must not stop the server.
        ["Logging:Console:QueueFullMode"] = "DropWrite",
    };

    public static void Load(ConfigurationManager configuration, string[] args)
    {
        configuration
            .AddInMemoryCollection(Defaults)
            .AddEnvironmentVariables("ASPNETCORE_")
            .AddEnvironmentVariables()
            .AddCommandLine(args, Switches);
        if (configuration["Jab:SecretsDirectory"] is { Length: > 0 } secrets)
        {
            try
            {
                configuration.AddKeyPerFile(Path.GetFullPath(secrets), optional: false).AddCommandLine(args, Switches);
            }
            catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
            {
                throw new ServerSetupException($"Jab:SecretsDirectory '{secrets}' cannot be read: {problem.Message}");
            }
        }

        bool plainLog = configuration["Logging:Console:FormatterName"] == "simple";
        configuration["Logging:Console:FormatterOptions:TimestampFormat"] ??= plainLog
            ? "yyyy-MM-ddTHH:mm:ss.fffZ "
            : "yyyy-MM-ddTHH:mm:ss.fffZ";
        if (
            string.IsNullOrEmpty(configuration["urls"] + configuration["http_ports"] + configuration["https_ports"])
            && !configuration.GetSection("Kestrel:Endpoints").Exists()
        )
        {
            configuration["urls"] = DefaultUrl;
        }
    }
}
