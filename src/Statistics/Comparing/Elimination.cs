namespace JabCluster.Statistics;

/// <summary>The order in which the range rule of Hansen, Lunde and Nason (2011) drops rivals from a confidence set.</summary>
/// <param name="Order">From the best rival to the first that is dropped.</param>
/// <param name="Statistics">
/// For each place, the largest studentized difference among the rivals up to it. They never fall.
/// </param>
internal sealed record Elimination(int[] Order, double[] Statistics)
{
    /// <param name="rivals">How many there are.</param>
    /// <param name="deficit">By how many standard errors the first rival is worse than the second.</param>
    public static Elimination Of(int rivals, Func<int, int, double> deficit)
    {
        List<int> left = [.. Enumerable.Range(0, rivals)];
        (double Deficit, int Against) WorstOf(int rival)
        {
            (double Deficit, int Against) worst = (0, rival);
            foreach (int other in left)
            {
                double behind = deficit(rival, other);
                worst = behind > worst.Deficit ? (behind, other) : worst;
            }

            return worst;
        }

        (double Deficit, int Against)[] worst = [.. left.Select(WorstOf)];
        var elimination = new Elimination(new int[rivals], new double[rivals]);
        for (int place = rivals - 1; place >= 0; place--)
        {
            int dropped = left.MaxBy(rival => worst[rival].Deficit);
            elimination.Order[place] = dropped;
            elimination.Statistics[place] = worst[dropped].Deficit;
            left.Remove(dropped);
            foreach (int rival in left.Where(rival => worst[rival].Against == dropped))
            {
                worst[rival] = WorstOf(rival);
            }
        }

        return elimination;
    }
}
