namespace JabCluster.Statistics;

/// <summary>Adjusts the tests of many series, so that few of those that are rejected are rejected wrongly.</summary>
internal static class FalseDiscoveries
{
    /// <summary>Each component of the statistic is a family of tests of its own.</summary>
    public static SeriesResult[] Adjust(SeriesResult[] series)
    {
        Estimate[][] estimates = Array.ConvertAll(series, one => one.Estimates.ToArray());
        for (int component = 0; component < estimates.Max(own => own.Length); component++)
        {
            Estimate[][] tested = Array.FindAll(estimates, own => own.ElementAtOrDefault(component)?.Test?.PValue is not null);
            double[] adjusted = Adjusted(Array.ConvertAll(tested, own => own[component].Test!.PValue!.Value));
            foreach ((Estimate[] own, double pValue) in tested.Zip(adjusted))
            {
                own[component] = own[component] with { Test = own[component].Test! with { AdjustedPValue = pValue } };
            }
        }

        return [.. series.Zip(estimates, (one, own) => one with { Estimates = own })];
    }

    /// <summary>Benjamini and Hochberg (1995): the least of m p / rank over this p-value and all larger ones.</summary>
    public static double[] Adjusted(double[] pValues)
    {
        int[] ascending = [.. Enumerable.Range(0, pValues.Length).OrderBy(test => pValues[test])];
        double[] adjusted = new double[pValues.Length];
        double least = 1;
        for (int rank = pValues.Length; rank >= 1; rank--)
        {
            int test = ascending[rank - 1];
            least = Math.Min(least, pValues[test] * ((double)pValues.Length / rank));
            adjusted[test] = least;
        }

        return adjusted;
    }
}
