namespace JabCluster.Statistics;

internal enum MeasureKind
{
    Cdf,
    Quantile,
    Mean,
    Variance,

    /// <summary>Of two components, each perhaps clipped; on the whole collection only.</summary>
    Covariance,
}

/// <summary>A question about the law of the root θ* − θ̃, in scaled units, or of the studentized T*.</summary>
internal sealed record Measure(MeasureKind Kind, int Component, double Argument = 0, bool IsStudentized = false)
{
    public int OtherComponent { get; init; }

    public Bracket Clip { get; init; } = Bracket.Everything;

    public Bracket OtherClip { get; init; } = Bracket.Everything;

    public static Measure Covariance(int component, int other) =>
        component == other
            ? new(MeasureKind.Variance, component)
            : new(MeasureKind.Covariance, Math.Min(component, other)) { OtherComponent = Math.Max(component, other) };

    public bool IsDistribution => Kind is MeasureKind.Cdf or MeasureKind.Quantile;

    public double Tie(Resampler source) => IsStudentized ? Resampler.Tie : source.RootTie(Component);
}

/// <summary>The values above Lower, up to and including Upper.</summary>
internal sealed record Bracket(double Lower, double Upper)
{
    public static Bracket Everything { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

    public double Width => Upper - Lower;

    public double Clamp(double value) => Math.Clamp(value, Lower, Upper);
}

/// <summary>A measure's value; NaN where there is none.</summary>
/// <param name="Value">The value on the whole collection.</param>
/// <param name="Error">Its Monte Carlo standard error.</param>
/// <param name="Defined">The replicates on which the component has a value.</param>
/// <param name="Jab">Its JAB variance, if windows were deleted.</param>
internal sealed record Answer(double Value, double Error, long Defined, JabVariance? Jab = null)
{
    /// <summary>Of an answer that no replicate went into; null for a simulated one. It is never stored.</summary>
    public double? NumericalError { get; init; }

    public static Answer Exact(double value, double numericalError, JabVariance? jab) =>
        new(value, 0, 0, jab) { NumericalError = numericalError };

    public static Answer Read(BinaryReader reader) =>
        new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadInt64(), reader.ReadBoolean() ? JabVariance.Read(reader) : null);

    public void Write(BinaryWriter writer)
    {
        writer.Write(Value);
        writer.Write(Error);
        writer.Write(Defined);
        writer.Write(Jab is not null);
        Jab?.Write(writer);
    }
}
