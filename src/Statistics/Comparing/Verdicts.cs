namespace JabCluster.Statistics;

/// <summary>What is concluded about one rival's difference from the benchmark.</summary>
internal sealed record Verdict(double? Lower, double? Upper, double PValue, double AdjustedPValue);

/// <summary>The conclusions of a comparison, by rival.</summary>
/// <param name="Replicates">The replicates or simulated data sets behind them.</param>
/// <param name="Differences">The benchmark's own is what a copy of it gets.</param>
/// <param name="Superiority">The p-value of "none beats the benchmark".</param>
internal sealed record Verdicts(long Replicates, Verdict[] Differences, double Superiority)
{
    private static readonly Verdict Same = new(0, 0, 1, 1);

    /// <summary>Null without a confidence set.</summary>
    public double[]? SetPValues { get; init; }

    /// <summary>For columns that are all the same.</summary>
    public static Verdicts OfOneRival { get; } = new(0, [Same], 1) { SetPValues = [1] };

    /// <param name="contest">The columns.</param>
    /// <param name="standings">By rival.</param>
    /// <param name="order">The rival of each item.</param>
    /// <param name="counts">The replicates of the items.</param>
    public static Verdicts OfGains(Contest contest, Standing[] standings, int[] order, MaximaCounts counts)
    {
        double? critical = counts.Critical(contest.Request.Level);
        double[] adjusted = counts.StepDownPValues();
        var differences = new Verdict[contest.Rivals];
        differences[contest.Benchmark] = Same;
        foreach ((int item, int rival) in order.Index())
        {
            Standing standing = standings[rival];
            double difference = contest.Sign * standing.Gain;
            double? margin = standing.Error == 0 ? 0 : critical * standing.Error;
            differences[rival] = new Verdict(difference - margin, difference + margin, counts.PValueAlone(item), adjusted[item]);
        }

        bool anyIsAhead = Array.Exists(standings, standing => standing.Gain > 0);
        return new Verdicts(counts.Replicates, differences, anyIsAhead ? counts.SuperiorityPValue : 1);
    }

    /// <summary>With one challenger nothing needs adjusting, and the answers are those of a run on the difference.</summary>
    public static Verdicts OfPair(Contest contest, Standing[] standings, ConfidenceCurve curve)
    {
        int challenger = contest.Challengers[0];
        double tail = (1 - contest.Request.Level) / 2;
        double ifHigher = curve.TooLow(0).Value;
        double ifLower = curve.TooHigh(0).Value;
        double twoSided = Math.Min(1, 2 * Math.Min(ifHigher, ifLower));
        Verdict[] differences = [Same, Same];
        differences[challenger] = new Verdict(curve.Lower(tail), curve.Upper(tail), twoSided, twoSided);

        bool isAhead = standings[challenger].Gain > 0;
        double ifBetter = contest.Sign > 0 ? ifHigher : ifLower;
        double[] set = [1, 1];
        set[isAhead ? contest.Benchmark : challenger] = twoSided;
        return new Verdicts(curve.Series, differences, isAhead ? ifBetter : 1) { SetPValues = set };
    }

    public Verdicts WithSet(Elimination elimination, MaximaCounts counts)
    {
        double[] byPlace = counts.StepDownPValues();
        double[] byRival = new double[byPlace.Length];
        foreach ((int place, int rival) in elimination.Order.Index())
        {
            byRival[rival] = byPlace[place];
        }

        return this with
        {
            SetPValues = byRival,
        };
    }
}
