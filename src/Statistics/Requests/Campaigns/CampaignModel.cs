using System.Text.Json;
using System.Text.Json.Serialization;

namespace JabCluster.Statistics.Campaigns;

/// <summary>
/// A stationary process: x = mean + w, where w(t) = Σ ar(i) w(t−i) + e(t) + Σ ma(j) e(t−j) and e is scale times the innovations.
/// Or else a generator of your own.
/// </summary>
public sealed record CampaignModel
{
    /// <summary>Its label in the result. Default: <c>model 1</c>, <c>model 2</c>, …</summary>
    public string? Name { get; init; }

    /// <summary>The autoregressive coefficients, lag 1 first.</summary>
    public IReadOnlyList<double> Ar { get; init; } = [];

    /// <summary>The moving-average coefficients, lag 1 first.</summary>
    public IReadOnlyList<double> Ma { get; init; } = [];

    /// <summary>
    /// <c>normal</c>, <c>t:DF</c>, <c>exponential</c> (centred), <c>contaminated:SHARE:VARIANCE</c> or <c>cauchy</c>.
    /// </summary>
    public string Innovations { get; init; } = "normal";

    /// <summary>Makes the innovations a GARCH(1,1) process, driven by their law scaled to variance 1.</summary>
    public Garch? Garch { get; init; }

    /// <summary>The level of the series.</summary>
    public double Mean { get; init; }

    /// <summary>What the innovations are multiplied by.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>A formula applied to each row, such as <c>x^2 + x*(x&lt;0)</c>; y and z are independent copies of x.</summary>
    public string? Transform { get; init; }

    /// <summary>Several transforms, one for each column, for statistics of more than one series.</summary>
    public IReadOnlyList<ModelColumn>? Columns { get; init; }

    /// <summary>The registered name of a generator, which takes the place of all the above.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Generator { get; init; }

    /// <summary>What the generator is given.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, JsonElement>? Parameters { get; init; }

    /// <summary>For parameters, or keys of the built-in process, the values to try; every combination is a model.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, IReadOnlyList<JsonElement>>? Grid { get; init; }

    /// <summary>True values that take the place of a closed form or a simulation.</summary>
    public IReadOnlyList<GivenTruth> Truth { get; init; } = [];

    /// <summary>The columns of a data set, with all their copies.</summary>
    internal int ColumnCount => (int)Math.Clamp(Columns?.Sum(column => (long)(column?.Copies ?? 1)) ?? 1, 1, int.MaxValue);
}

/// <summary>The conditional variance σ²(t) = omega + alpha e(t−1)² + beta σ²(t−1).</summary>
public sealed record Garch
{
    /// <summary>The constant, above 0.</summary>
    public required double Omega { get; init; }

    /// <summary>The weight of the last squared shock.</summary>
    public required double Alpha { get; init; }

    /// <summary>The weight of the last variance.</summary>
    public required double Beta { get; init; }
}

/// <summary>One column of a simulated data set.</summary>
public sealed record ModelColumn
{
    /// <summary>The name by which analyses choose it.</summary>
    public required string Name { get; init; }

    /// <summary>A formula of x, y and z, which are independent copies of the process.</summary>
    public required string Formula { get; init; }

    /// <summary>
    /// Makes this many columns, numbered from 1 after the name. Each has an x of its own, and all share y and z.
    /// </summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public int? Copies { get; init; }
}

/// <summary>A true value that the author of a campaign knows.</summary>
public sealed record GivenTruth
{
    /// <summary>The statistic, as the analyses spell it.</summary>
    public string Statistic { get; init; } = "mean";

    /// <summary>The quantity that should come near the value, as the result spells it.</summary>
    public string Quantity { get; init; } = "estimate";

    /// <summary>The size it holds for. Default: all.</summary>
    public int? N { get; init; }

    /// <summary>The values of the model's grid that it holds for. Default: all.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, JsonElement>? At { get; init; }

    /// <summary>The value.</summary>
    public required double Value { get; init; }
}
