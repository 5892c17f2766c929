using JabCluster.Grains;
using JabCluster.Statistics;

namespace JabCluster.Silo;

/// <summary>One named API key: the settings under <c>Jab:Keys:NAME</c>.</summary>
internal sealed class KeySettings
{
    private const int MaxNameLength = 64;

    public string? Key { get; set; }

    /// <summary>Works beside <see cref="Key"/>, so that a secret can be changed without a gap.</summary>
    public string? OldKey { get; set; }

    public string Role { get; set; } = "submit";

    /// <summary>Narrows a read-only key to the jobs of the key with this name.</summary>
    public string? Reads { get; set; }

    public int? MaxUnfinishedJobs { get; set; }

    public double? MaxQueuedSeconds { get; set; }

    public static bool IsWellFormed(string? key) =>
        key?.Trim() is { Length: > 0 } trimmed && !trimmed.AsSpan().ContainsAnyExceptInRange('!', '~');

    public IEnumerable<string> Secrets() => new[] { Key, OldKey }.OfType<string>().Where(key => key.Length > 0);

    /// <exception cref="ServerSetupException">A setting is missing or out of range.</exception>
    public Caller ToCaller(string name, IEnumerable<string> allNames)
    {
        // A secret put where the name belongs must not reach the log.
        bool isName =
            name.Length <= MaxNameLength && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.');
        ServerOptions.Require(isName, $"A name under Jab:Keys may have up to {MaxNameLength} letters, digits, '-', '_' and '.'.");
        string setting = $"Jab:Keys:{name}";
        ServerOptions.Require(
            IsWellFormed(Key) && Secrets().All(IsWellFormed),
            $"{setting}:Key, and any OldKey, must be printable ASCII without spaces, and not empty."
        );
        ServerOptions.Require(
            OptionNames.TryParse(Role.Trim(), out Role role),
            $"{setting}:Role must be one of {string.Join(", ", OptionNames.All<Role>())}."
        );
        ServerOptions.Require(
            MaxUnfinishedJobs is null or > 0 && MaxQueuedSeconds is null or > 0,
            $"The quotas of {setting} must be above 0."
        );
        string? reads = Reads?.Trim();
        ServerOptions.Require(
            reads is null || (role == Grains.Role.ReadOnly && allNames.Contains(reads, StringComparer.OrdinalIgnoreCase)),
            $"{setting}:Reads must name another key of Jab:Keys, and needs the role read-only."
        );

        // Settings ignore case, so the stored owner must too.
        string? seesOnly = role == Grains.Role.Submit ? name : reads;
        return new Caller(name.ToLowerInvariant(), role)
        {
            SeesOnly = seesOnly?.ToLowerInvariant(),
            MaxUnfinishedJobs = MaxUnfinishedJobs,
            MaxQueuedSeconds = MaxQueuedSeconds,
        };
    }
}
