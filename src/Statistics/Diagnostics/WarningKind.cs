namespace JabCluster.Statistics;

/// <summary>
/// The catalogue of warnings. Programs rely on the codes, so none is ever renamed. docs/messages.md explains each.
/// </summary>
internal sealed class WarningKind
{
    // It stands first because the entries add themselves to it.
    private static readonly Dictionary<string, WarningKind> ByCode = [];

    // Reading a file
    public static readonly WarningKind LinesIgnored = Caution("lines-ignored", Mention.Table.Name, Mention.Where.Name);
    public static readonly WarningKind HeaderAssumed = Caution("header-assumed", Mention.Header.Name);
    public static readonly WarningKind WarmUpIncluded = Caution("warm-up-included", Mention.Rows.Name);
    public static readonly WarningKind EncodingAssumed = Caution("encoding-assumed", Mention.Encoding.Name);
    public static readonly WarningKind MissingDropped = Caution("missing-dropped");
    public static readonly WarningKind TimeUnreadable = Caution("time-unreadable");
    public static readonly WarningKind TimeBackwards = Caution("time-backwards", Mention.Sort.Name);
    public static readonly WarningKind TimeUnsorted = Caution("time-unsorted", Mention.Sort.Name, Mention.Rows.Name);
    public static readonly WarningKind TimeDuplicates = Caution("time-duplicates", Mention.Where.Name, Mention.Chain.Name);
    public static readonly WarningKind ChainsSuspected = Caution("chains-suspected", Mention.Chain.Name, Mention.Where.Name);
    public static readonly WarningKind TotalSuspected = Caution("total-suspected");
    public static readonly WarningKind MissingCodeSuspected = Caution(
        "missing-code-suspected",
        Mention.MissingCode.Name,
        Mention.Missing.Name
    );
    public static readonly WarningKind DecimalAssumed = Caution("decimal-assumed", Mention.Decimal.Name);
    public static readonly WarningKind ColumnsLeftOut = Note("columns-left-out", Mention.Column.Name);
    public static readonly WarningKind EndsTrimmed = Note("ends-trimmed");
    public static readonly WarningKind Sorted = Note("sorted");
    public static readonly WarningKind Percent = Note("percent");
    public static readonly WarningKind TransformDiff = Note("transform-diff");
    public static readonly WarningKind TransformLog = Note("transform-log");
    public static readonly WarningKind TransformLogReturn = Note("transform-log-return");

    // The data
    public static readonly WarningKind ConstantData = Caution("constant-data");
    public static readonly WarningKind NonStationary = Caution(
        "non-stationary",
        Mention.Transform.Name,
        Mention.BurnIn.Name,
        Mention.Statistic.Name
    );
    public static readonly WarningKind Cancellation = Caution("cancellation");
    public static readonly WarningKind Transient = Caution("transient", Mention.BurnIn.Name);
    public static readonly WarningKind DominantRow = Caution(
        "dominant-row",
        Mention.Rows.Name,
        Mention.BurnIn.Name,
        Mention.MissingCode.Name,
        Mention.Missing.Name,
        Mention.Statistic.Name,
        Mention.Level.Name
    );
    public static readonly WarningKind Stuck = Caution(
        "stuck",
        Mention.Rows.Name,
        Mention.BurnIn.Name,
        Mention.Where.Name,
        Mention.MissingCode.Name,
        Mention.Missing.Name
    );
    public static readonly WarningKind Seasonal = Caution("seasonal", Mention.Period.Name, Mention.Chain.Name);
    public static readonly WarningKind ChainsDisagree = Caution("chains-disagree", Mention.BurnIn.Name, Mention.Where.Name);
    public static readonly WarningKind RHatHigh = Note("r-hat-high");
    public static readonly WarningKind NotLogReturns = Caution("not-log-returns", Mention.Transform.Name);

    // Block lengths
    public static readonly WarningKind BlockLengthCapped = Caution("block-length-capped");
    public static readonly WarningKind LengthFromColumns = Note("length-from-columns", Mention.BlockLength.Name);
    public static readonly WarningKind HhjUnstable = Caution("hhj-unstable");
    public static readonly WarningKind NppiUnresolved = Caution("nppi-unresolved");
    public static readonly WarningKind NppiNoisy = Caution("nppi-noisy");

    // Replicates and intervals
    public static readonly WarningKind UnusedRows = Note("unused-rows");
    public static readonly WarningKind PathDistribution = Note("path-distribution", Mention.Horizon.Name);
    public static readonly WarningKind NotStudentized = Note("not-studentized");
    public static readonly WarningKind FewReplicates = Caution("few-replicates");
    public static readonly WarningKind UndefinedReplicates = Caution("undefined-replicates");
    public static readonly WarningKind Degenerate = Caution("degenerate");
    public static readonly WarningKind NoValue = Caution("no-value");
    public static readonly WarningKind BartlettWindow = Caution("bartlett-window");
    public static readonly WarningKind NegativeVariance = Caution("negative-variance");
    public static readonly WarningKind BcaUndefined = Caution("bca-undefined");

    // Coverage
    public static readonly WarningKind LowEffectiveSize = Caution("low-effective-size");
    public static readonly WarningKind NoEffectiveSize = Note("no-effective-size");
    public static readonly WarningKind TailShare = Caution("tail-share");
    public static readonly WarningKind HeavyTails = Caution("heavy-tails");
    public static readonly WarningKind ClusteredVolatility = Caution("clustered-volatility");
    public static readonly WarningKind UnboundedEnd = Caution("unbounded-end", Mention.Level.Name, Mention.Calibrate.Name);
    public static readonly WarningKind NotCalibrated = Note("not-calibrated");

    // The JAB
    public static readonly WarningKind OptionUnused = Note("option-unused", Mention.Calibrate.Name);
    public static readonly WarningKind NoConfidenceSet = Note("no-confidence-set", Mention.Column.Name);
    public static readonly WarningKind FailedSeries = Caution("failed-series");
    public static readonly WarningKind JabSkipped = Note("jab-skipped", Mention.Jab.Name, Mention.Delete.Name);
    public static readonly WarningKind JabWindows = Note("jab-windows");
    public static readonly WarningKind JabEdgeworth = Caution("jab-edgeworth");
    public static readonly WarningKind ExactDisagrees = Caution("exact-disagrees", Mention.Jab.Name);
    public static readonly WarningKind JabUndefined = Caution("jab-undefined");
    public static readonly WarningKind JabFlat = Caution("jab-flat");
    public static readonly WarningKind JabUnresolved = Caution("jab-unresolved", Mention.Precision.Name);
    public static readonly WarningKind PrecisionNotReached = Caution("precision-not-reached", Mention.MaxReplicates.Name);

    // Variance methods
    public static readonly WarningKind MethodSkipped = Note("method-skipped");
    public static readonly WarningKind JackknifeQuantile = Caution("jackknife-quantile");
    public static readonly WarningKind ShortSubseries = Caution("short-subseries", Mention.BlockLength.Name);
    public static readonly WarningKind UndefinedStretches = Caution("undefined-stretches");

    // Campaigns
    public static readonly WarningKind Incomplete = Caution("incomplete");
    public static readonly WarningKind FailedRuns = Caution("failed-runs");
    public static readonly WarningKind MissingValues = Caution("missing-values");
    public static readonly WarningKind FewRuns = Caution("few-runs");
    public static readonly WarningKind NoTruth = Caution("no-truth");
    public static readonly WarningKind NoMean = Caution("no-mean");
    public static readonly WarningKind UnsettledTruth = Caution("unsettled-truth");

    // Servers
    public static readonly WarningKind OlderClient = Caution("older-client");

    private readonly string[] _options;

    /// <param name="code">The stable name.</param>
    /// <param name="severity">How much it matters.</param>
    /// <param name="options">The options that its messages may name.</param>
    private WarningKind(string code, WarningSeverity severity, string[] options)
    {
        Code = code;
        Severity = severity;
        _options = options;
        ByCode.Add(code, this);
    }

    public static IEnumerable<WarningKind> All => ByCode.Values;

    public string Code { get; }

    public WarningSeverity Severity { get; }

    /// <returns>Null for the code of a later release, or of a user's own.</returns>
    public static WarningKind? Of(string code) => ByCode.GetValueOrDefault(code);

    /// <summary>Results store a message in the command's terms. This finds the options in one again.</summary>
    public static Wording WordingOf(string code, string message)
    {
        string template = ((Wording)message).Template;
        foreach (string option in Of(code)?._options ?? [])
        {
            template = template.Replace(Terms.Command.NameOf(option), $"{{{option}}}", StringComparison.Ordinal);
        }

        return Wording.FromTemplate(template);
    }

    public Warning Saying(Wording message) => new(Code, message.In(Terms.Command));

    private static WarningKind Note(string code, params string[] options) => new(code, WarningSeverity.Note, options);

    private static WarningKind Caution(string code, params string[] options) => new(code, WarningSeverity.Caution, options);
}
