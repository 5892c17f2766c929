namespace JabCluster.Statistics;

/// <summary>
/// How many replicates to tally: a fixed number, or more until every JAB variance has a relative error of at most the precision.
/// </summary>
internal sealed record Effort(long Replicates, double? Precision = null, long MostReplicates = 0)
{
    /// <summary>The replicates to go on to; the same number if these figures will do, or the limit is reached.</summary>
    public long Next(long replicates, IEnumerable<JabVariance> jabs)
    {
        double growth = 1;
        foreach (JabVariance jab in jabs)
        {
            if (Precision is double precision && jab.Error > 0 && jab.Error > precision * jab.Variance)
            {
                // While the variance is lost in noise, assuming it is as large as it may be avoids overshooting.
                double needed = 1.15 * jab.GrowthFor(precision, Math.Max(jab.Variance, 0) + (jab.IsResolved ? 0 : jab.Error));
                growth = Math.Max(growth, needed > 1.25 ? Math.Min(needed, 12) : 1.25);
            }
        }

        long wanted = (long)Math.Min(growth * replicates, MostReplicates);
        return wanted < replicates + Math.Min(TallyPlan.MostGroups, Replicates) ? replicates : wanted;
    }
}
