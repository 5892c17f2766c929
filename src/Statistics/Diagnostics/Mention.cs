namespace JabCluster.Statistics;

/// <summary>An option named in a <see cref="Wording"/>, perhaps with the values that would do.</summary>
/// <remarks>
/// It is a ref struct so that putting one in a plain string, where no caller could reword it, does not compile.
/// </remarks>
internal readonly ref struct Mention(string name, params string[] values)
{
    public static Mention Column => new("column");
    public static Mention Statistic => new("statistic");
    public static Mention Scheme => new("scheme");
    public static Mention Replicates => new("replicates");
    public static Mention BlockLength => new("block-length");
    public static Mention Interval => new("interval");
    public static Mention Level => new("level");
    public static Mention Side => new("side");
    public static Mention Calibrate => new("calibrate");
    public static Mention Null => new("null");
    public static Mention Window => new("window");
    public static Mention Guard => new("guard");
    public static Mention Target => new("target");
    public static Mention Jab => new("jab");
    public static Mention Delete => new("delete");
    public static Mention DeleteConstant => new("delete-constant");
    public static Mention Precision => new("precision");
    public static Mention MaxReplicates => new("max-replicates");
    public static Mention Method => new("method");
    public static Mention Weights => new("weights");
    public static Mention Taper => new("taper");
    public static Mention LagWeights => new("lag-weights");
    public static Mention Overlap => new("overlap");
    public static Mention ResampleSize => new("resample-size");
    public static Mention Truncate => new("truncate");

    public static Mention BurnIn => new("burn-in");
    public static Mention Period => new("period");
    public static Mention Annualize => new("annualize");
    public static Mention Horizon => new("horizon");
    public static Mention Plugin => new("plugin");
    public static Mention Program => new("program");
    public static Mention Benchmark => new("benchmark");
    public static Mention Better => new("better");
    public static Mention Actual => new("actual");
    public static Mention Loss => new("loss");
    public static Mention ConfidenceSet => new("confidence-set");

    // The options for reading a file.
    public static Mention Rows => new("rows");
    public static Mention Where => new("where");
    public static Mention Table => new("table");
    public static Mention Each => new("each");
    public static Mention By => new("by");
    public static Mention Chain => new("chain");
    public static Mention MissingCode => new("missing-code");
    public static Mention Transform => new("transform");
    public static Mention Missing => new("missing");
    public static Mention Time => new("time");
    public static Mention Sort => new("sort");
    public static Mention Sheet => new("sheet");
    public static Mention Delimiter => new("delimiter");
    public static Mention Decimal => new("decimal");
    public static Mention Header => new("header");
    public static Mention Skip => new("skip");
    public static Mention Encoding => new("encoding");

    /// <summary>The command's spelling, without the dashes in front.</summary>
    public string Name => name;

    public string[] Values => values;

    /// <summary>The option with any one of these values.</summary>
    public Mention Set(params string[] choices) => new(name, choices);
}
