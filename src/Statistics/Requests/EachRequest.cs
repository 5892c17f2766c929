using System.Text.Json.Serialization;

namespace JabCluster.Statistics;

/// <summary>
/// One statistic of many series, each analysed by itself as a <see cref="RunRequest"/> with the same options would analyse it.
/// The series are a data set's columns, or those that <see cref="AnalysisRequest.Columns"/> names.
/// </summary>
public sealed record EachRequest : AnalysisRequest
{
    /// <summary>A length or a selector. Default: Politis–White, for each series.</summary>
    public BlockLength? BlockLength { get; init; }

    /// <inheritdoc cref="RunRequest.Guard"/>
    public Guard Guard { get; init; }

    /// <inheritdoc cref="RunRequest.Intervals"/>
    [JsonPropertyName("interval")]
    public IReadOnlyList<IntervalMethod>? Intervals { get; init; }

    /// <inheritdoc cref="RunRequest.Level"/>
    public double Level { get; init; } = 0.95;

    /// <inheritdoc cref="RunRequest.Side"/>
    public Side Side { get; init; }

    /// <inheritdoc cref="RunRequest.Calibrate"/>
    public bool? Calibrate { get; init; }

    /// <summary>A value to test every series against. Each test also gets a <see cref="NullTest.AdjustedPValue"/>.</summary>
    public double? Null { get; init; }

    /// <inheritdoc cref="RunRequest.Horizon"/>
    public int? Horizon { get; init; }

    /// <inheritdoc cref="RunRequest.Window"/>
    public LagWindow? Window { get; init; }

    /// <inheritdoc cref="RunRequest.Targets"/>
    [JsonPropertyName("target")]
    public IReadOnlyList<string>? Targets { get; init; }

    /// <summary>How the JAB is computed. Default: off.</summary>
    public JabMethod? Jab { get; init; }

    /// <inheritdoc cref="RunRequest.Delete"/>
    public int? Delete { get; init; }

    /// <inheritdoc cref="RunRequest.DeleteConstant"/>
    public double? DeleteConstant { get; init; }

    /// <summary>A request with those options of a run that other analyses do not share.</summary>
    internal static EachRequest Like(RunRequest run) =>
        new()
        {
            BlockLength = run.BlockLength,
            Guard = run.Guard,
            Intervals = run.Intervals,
            Level = run.Level,
            Side = run.Side,
            Calibrate = run.Calibrate,
            Null = run.Null,
            Horizon = run.Horizon,
            Window = run.Window,
            Targets = run.Targets,
            Jab = run.Jab,
            Delete = run.Delete,
            DeleteConstant = run.DeleteConstant,
        };

    /// <summary>The run that one series gets, on the columns of its own data set.</summary>
    internal RunRequest ForOne(long? replicates) =>
        new()
        {
            Seed = Seed,
            Statistic = Statistic,
            Scheme = Scheme,
            Replicates = replicates,
            BurnIn = BurnIn,
            Period = Period,
            Annualize = Annualize,
            BlockLength = BlockLength,
            Guard = Guard,
            Intervals = Intervals,
            Level = Level,
            Side = Side,
            Calibrate = Calibrate,
            Null = Null,
            Horizon = Horizon,
            Window = Window,
            Targets = Targets,
            Jab = Jab ?? JabMethod.Off,
            Delete = Delete,
            DeleteConstant = DeleteConstant,
        };
}
