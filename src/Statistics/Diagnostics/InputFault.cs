namespace JabCluster.Statistics;

/// <summary>The values of <see cref="JabInputException.Code"/>. Programs rely on them, so none is ever renamed.</summary>
internal static class InputFault
{
    /// <summary>A value is not among those that its option allows.</summary>
    public const string OutOfRange = "out-of-range";

    /// <summary>Options cannot go together, or one needs another.</summary>
    public const string ConflictingOptions = "conflicting-options";

    /// <summary>A name refers to nothing.</summary>
    public const string UnknownName = "unknown-name";

    /// <summary>A method is not defined for this statistic or scheme.</summary>
    public const string NotDefined = "not-defined";

    /// <summary>The request is sound, but these data give it no answer.</summary>
    public const string UnsuitableData = "unsuitable-data";

    /// <summary>The input is past a stated limit.</summary>
    public const string OverLimit = "over-limit";

    /// <summary>A formula cannot be read or evaluated.</summary>
    public const string BadFormula = "bad-formula";

    /// <summary>A file or a request is not in the form that it should have.</summary>
    public const string Malformed = "malformed";

    /// <summary>The input can be read in several ways.</summary>
    public const string Ambiguous = "ambiguous";

    /// <summary>Any other bad input.</summary>
    public const string InvalidInput = "invalid-input";
}
