using JabCluster.Statistics;

namespace JabCluster.Reports;

/// <summary>The vertical range that a column's chains share. A wild start is cut off, or it would flatten all the rest.</summary>
internal sealed record TraceScale(double Least, double Most)
{
    // How far a burn-in may reach beyond the kept rows, in units of their range.
    private const double Reach = 1;

    public ChartAxis Axis => new() { Range = (Least, Most) };

    public static TraceScale Of(IReadOnlyList<ShownChain> chains, DataColumn column)
    {
        TraceScale whole = chains.Select(chain => Of(chain.RowsOf(column))).Aggregate(Join);
        TraceScale kept = chains.Select(chain => Of(chain.KeptOf(column))).Aggregate(Join);
        double reach = Reach * (kept.Most - kept.Least);
        return reach == 0 ? whole : new(Math.Max(whole.Least, kept.Least - reach), Math.Min(whole.Most, kept.Most + reach));
    }

    /// <summary>A value far off the scale is moved nearer, where it is still out of sight.</summary>
    public double Bounded(double value) => Math.Clamp(value, Least - (Most - Least), Most + (Most - Least));

    /// <returns>Null if all these values fit.</returns>
    public string? CaptionFor(ReadOnlySpan<double> values)
    {
        TraceScale needed = Of(values);
        double? farthest =
            needed.Most > Most ? needed.Most
            : needed.Least < Least ? needed.Least
            : null;
        return farthest is null ? null : $"The burn-in runs off the scale, as far as {Figures.Rounded(farthest)}.";
    }

    private static TraceScale Of(ReadOnlySpan<double> values)
    {
        (double least, double most) = (values[0], values[0]);
        foreach (double value in values)
        {
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
        }

        return new(least, most);
    }

    private static TraceScale Join(TraceScale one, TraceScale other) =>
        new(Math.Min(one.Least, other.Least), Math.Max(one.Most, other.Most));
}
