namespace JabCluster.Soak;

/// <summary>The command line.</summary>
internal sealed record Options
{
    public static string Usage =>
        $"""
            Usage: JabCluster.Soak [--seed N] [--minutes N] [--faults KIND,KIND] [--keep]
                   JabCluster.Soak --failover [--seed N] [--rows N] [--keep]
            Defaults: seed 1, 20 minutes, 200000 rows, all faults. --keep keeps the logs of a run that did not fail.
            Faults: {string.Join(", ", OptionNames.All<FaultKind>())}
            """;

    public int Seed { get; private init; } = 1;

    public int Minutes { get; private init; } = 20;

    public IReadOnlyList<FaultKind> Faults { get; private init; } = Enum.GetValues<FaultKind>();

    public bool Failover { get; private init; }

    public int Rows { get; private init; } = 200_000;

    public bool Keep { get; private init; }

    /// <returns>Null if they make no sense.</returns>
    public static Options? Parse(string[] arguments) =>
        arguments switch
        {
            [] => new Options(),
            [.. var rest, "--failover"] => Parse(rest) is Options before ? before with { Failover = true } : null,
            [.. var rest, "--keep"] => Parse(rest) is Options before ? before with { Keep = true } : null,
            [.. var rest, string name, string value] => Parse(rest)?.With(name, value),
            _ => null,
        };

    private Options? With(string name, string value) =>
        name switch
        {
            "--seed" when int.TryParse(value, out int seed) && seed >= 0 => this with { Seed = seed },
            "--minutes" when int.TryParse(value, out int minutes) && minutes > 0 => this with { Minutes = minutes },
            "--rows" when int.TryParse(value, out int rows) && rows > 0 => this with { Rows = rows },
            "--faults" when Kinds(value) is FaultKind[] kinds => this with { Faults = kinds },
            _ => null,
        };

    private static FaultKind[]? Kinds(string list)
    {
        string[] names = list.Split(',');
        FaultKind[] kinds = [.. Enum.GetValues<FaultKind>().Where(kind => names.Contains(OptionNames.Of(kind)))];
        return kinds.Length == names.Length ? kinds : null;
    }
}
