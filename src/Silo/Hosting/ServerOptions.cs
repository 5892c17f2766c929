using System.Net;
using System.Text.RegularExpressions;
using JabCluster.Grains;
using JabCluster.Statistics.Jobs;
using Microsoft.Extensions.Configuration;

namespace JabCluster.Silo;

/// <summary>All the settings under <c>Jab</c>.</summary>
internal sealed partial class ServerOptions : JobOptions
{
    /// <summary>The folder of the SQLite store.</summary>
    public string Data { get; set; } =
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "jab"
        );

    public string? Postgres { get; set; }

    public string? Redis { get; set; }

    /// <summary>Keys without names, which may do everything and count as one caller.</summary>
    public List<string> ApiKeys { get; } = [];

    public Dictionary<string, KeySettings> Keys { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>The opt-out: listen beyond loopback without API keys or mutual TLS.</summary>
    public bool AllowInsecure { get; set; }

    /// <summary>A folder with one file for each setting, as Kubernetes mounts a secret.</summary>
    public string? SecretsDirectory { get; set; }

    /// <summary>How long a starting silo waits for PostgreSQL and Redis.</summary>
    public double StartupSeconds { get; set; } = 60;

    /// <summary>The paths of assemblies with statistics, generators and procedures.</summary>
    public List<string> Plugins { get; } = [];

    /// <summary>The commands of outside generators and procedures, by name.</summary>
    public Dictionary<string, string> Programs { get; } = new(StringComparer.OrdinalIgnoreCase);

    public double ProgramSeconds { get; set; } = Statistics.ProgramCommand.DefaultSeconds;

    /// <summary>The variables that programs get. They inherit next to none, since the server's own hold its secrets.</summary>
    public Dictionary<string, string> ProgramEnvironment { get; } = [];

    public ClusterSettings Cluster { get; } = new();

    public TlsSettings Tls { get; } = new();

    /// <exception cref="ServerSetupException">A setting is unknown, malformed, out of range or at odds with another.</exception>
    public static ServerOptions Read(IConfiguration configuration)
    {
        var options = new ServerOptions();
        IConfigurationSection section = configuration.GetSection("Jab");
        Require(string.IsNullOrEmpty(section["ApiKeys"]), "Jab:ApiKeys is a list: set Jab:ApiKeys:0, Jab:ApiKeys:1 and so on.");
        Require(
            string.IsNullOrEmpty(section["Keys"])
                && section.GetSection("Keys").GetChildren().All(key => string.IsNullOrEmpty(key.Value)),
            "A named key is set as Jab:Keys:NAME:Key, with Jab:Keys:NAME:Role beside it."
        );
        try
        {
            // A misspelt limit or key would otherwise be ignored in silence.
            section.Bind(options, binder => binder.ErrorOnUnknownConfiguration = true);
        }
        catch (InvalidOperationException problem)
        {
            throw new ServerSetupException(
                $"The settings under Jab cannot be read. {Explain(problem)} docs/operations.md lists them all."
            );
        }

        options.Validate();
        return options;
    }

    public bool IsClustered() => !string.IsNullOrWhiteSpace(Redis);

    public bool UsesPostgres() => !string.IsNullOrWhiteSpace(Postgres);

    public override bool HasStoreToItself() => !UsesPostgres();

    public override IEnumerable<string> Submitters()
    {
        IEnumerable<Caller> callers = HasKeys() ? Credentials().Select(credential => credential.Caller) : [Caller.Unnamed];
        return callers.Where(caller => caller.Has(Right.ChangeJobs)).Select(caller => caller.Name).Distinct();
    }

    public string StoreName() => UsesPostgres() ? "PostgreSQL" : Path.GetFullPath(Data);

    public bool HasKeys() => ApiKeys.Count + Keys.Count > 0;

    /// <summary>Every secret, with whoever shows it.</summary>
    public IEnumerable<(string Secret, Caller Caller)> Credentials()
    {
        foreach (string secret in ApiKeys)
        {
            yield return (secret.Trim(), Caller.Unnamed);
        }

        foreach ((string name, KeySettings key) in Keys)
        {
            var caller = key.ToCaller(name, Keys.Keys);
            foreach (string secret in key.Secrets())
            {
                yield return (secret.Trim(), caller);
            }
        }
    }

    public static void Require(bool holds, string message)
    {
        if (!holds)
        {
            throw new ServerSetupException(message);
        }
    }

    /// <summary>The binder speaks of .NET's types, and wraps what is wrong inside a named key.</summary>
    private static string Explain(InvalidOperationException problem)
    {
        if (problem.InnerException is InvalidOperationException cause)
        {
            return Explain(cause);
        }

        string message = problem.Message;
        if (message.Contains("were not found", StringComparison.Ordinal))
        {
            return $"There is no setting {message[(message.LastIndexOf(": ", StringComparison.Ordinal) + 2)..]}.";
        }

        Match setting = UnconvertedSetting().Match(message);
        return setting.Success ? $"The value of {setting.Groups[1].Value} is not of the kind that it takes." : message;
    }

    [GeneratedRegex(" at '(Jab:[^']*)' to type ", RegexOptions.IgnoreCase)]
    private static partial Regex UnconvertedSetting();

    private static void RequireWithin(string setting, double value, double least, double most) =>
        Require(value >= least && value <= most, $"Jab:{setting} must be from {least:0.######} to {most:0}, not {value}.");

    private void Validate()
    {
        RequireWithin("Threads", Threads, 1, LocalRunner.MaxThreads);
        RequireWithin("CheckpointSeconds", CheckpointSeconds, 0.25, 60);
        RequireWithin("CheckpointBytesPerSecond", CheckpointBytesPerSecond, 1000, 1e12);
        RequireWithin("RetentionDays", RetentionDays ?? 1, 0.00001, 36_500);
        RequireWithin("StartupSeconds", StartupSeconds, 0, 86_400);
        RequireWithin("Limits:MaxBodyBytes", Limits.MaxBodyBytes, 1024, Contracts.Submission.MaxBytes);
        RequireWithin("Limits:MaxRows", Limits.MaxRows, 1, Statistics.DataSet.MaxRows);
        RequireWithin("Limits:MaxJobSeconds", Limits.MaxJobSeconds, 0.001, 1e15);
        RequireWithin("Limits:MaxUnfinishedJobs", Limits.MaxUnfinishedJobs, 1, 100_000);
        RequireWithin("Limits:MaxOpenJobBytes", Limits.MaxOpenJobBytes, 1024, 1e15);
        RequireWithin("Limits:MaxJobBytes", Limits.MaxJobBytes, 1024, 1e15);
        RequireWithin("Limits:MaxUploadBytes", Limits.MaxUploadBytes, 1024, 1e15);
        RequireWithin("Cluster:SiloPort", Cluster.SiloPort, 0, IPEndPoint.MaxPort);
        RequireWithin("Cluster:GatewayPort", Cluster.GatewayPort, 0, IPEndPoint.MaxPort);
        RequireWithin("Cluster:ProbeSeconds", Cluster.ProbeSeconds, 0.5, 60);
        Require(!string.IsNullOrWhiteSpace(Cluster.Id), "Jab:Cluster:Id must not be empty.");
        Require(
            Cluster.SiloPort == 0 || Cluster.SiloPort != Cluster.GatewayPort,
            "Jab:Cluster:SiloPort and Jab:Cluster:GatewayPort must differ."
        );
        Require(
            IPAddress.TryParse(Cluster.AdvertisedIp, out IPAddress? address)
                && !address.Equals(IPAddress.Any)
                && !address.Equals(IPAddress.IPv6Any),
            $"Jab:Cluster:AdvertisedIp must be the IP address at which other silos reach this one, not '{Cluster.AdvertisedIp}'."
        );
        Require(
            !IsClustered() || UsesPostgres(),
            "Jab:Redis makes this silo part of a cluster, whose silos must share a store: set Jab:Postgres too."
        );
        Require(
            ApiKeys.All(KeySettings.IsWellFormed),
            "Every key in Jab:ApiKeys must be printable ASCII without spaces, and not empty."
        );
        Require(
            Credentials()
                .GroupBy(credential => credential.Secret)
                .All(same => same.DistinctBy(credential => credential.Caller.Name).Count() == 1),
            "Two of Jab:Keys, or one of them and one of Jab:ApiKeys, have the same secret. Give each its own."
        );
        Require(
            new[] { Tls.Certificate, Tls.Key, Tls.Authority }.Count(string.IsNullOrEmpty) is 0 or 3,
            "Mutual TLS needs all three of Jab:Tls:Certificate, Jab:Tls:Key and Jab:Tls:Authority."
        );
    }
}

internal sealed class ClusterSettings
{
    /// <summary>Silos with the same id and Redis form one cluster.</summary>
    public string Id { get; set; } = "jab";

    /// <summary>Default: the machine's name and the silo's port.</summary>
    public string? SiloName { get; set; }

    /// <summary>Orleans listens on this address alone.</summary>
    public string AdvertisedIp { get; set; } = "127.0.0.1";

    /// <summary>0 picks a free port.</summary>
    public int SiloPort { get; set; }

    public int GatewayPort { get; set; }

    /// <summary>A silo that is silent for about six times this is evicted; one whose process has died, sooner.</summary>
    public double ProbeSeconds { get; set; } = 1;
}

/// <summary>Paths of PEM files.</summary>
internal sealed class TlsSettings
{
    public string? Certificate { get; set; }

    public string? Key { get; set; }

    public string? Authority { get; set; }
}
