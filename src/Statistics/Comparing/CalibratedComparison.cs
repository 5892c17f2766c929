using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics;

/// <summary>
/// The same procedures with standard errors from slow cosines, and with their maxima simulated from cautious models of the
/// columns. It needs no block length.
/// </summary>
internal sealed class CalibratedComparison : ComparisonMethod
{
    private const int LeastFreedom = 3;

    // More cosines would shorten an interval by a few percent at most, and their cost grows with their square.
    private const int MostFreedom = 60;
    private const long FewestDataSets = 2000;
    private const long MostDataSets = 20_000;

    private readonly Contest _contest;
    private readonly CosineError _cosines;
    private readonly JointModel _model;

    public CalibratedComparison(Contest contest)
    {
        _contest = contest;
        Dependence[] sampled = [.. contest.Sample.Select(analysis => analysis.Dependence[0]).OfType<Dependence>()];
        int freedom = FreedomFor(sampled, contest.Challengers.Length);
        double slowest = sampled.Select(dependence => dependence.CautiousTime).DefaultIfEmpty(1).Max();
        _cosines = new CosineError(contest.Chains, freedom);
        _model = new JointModel(contest.Chains, freedom, slowest, contest.Request.Seed);
    }

    public override BlockLengthChoice Length { get; } = BlockLengthChoice.Fixed(1);

    private int Freedom => _cosines.Weights.Length;

    public override double ErrorOf(Gain gain) => _cosines.Of(gain.Influence, Freedom);

    public override PivotSource GainPivots(int[] order) =>
        new SimulatedGains(order.Length, item => _contest.GainOf(order[item]).Influence, _model);

    public override (Elimination Elimination, PivotSource Pivots) SetPivots(IReadOnlyList<Score> scores)
    {
        double toError = 1 / Math.Sqrt((double)Freedom * _cosines.SampleSize);
        var pairs = new Pairs(scores, _contest.Sign, influence =>
            Array.ConvertAll(_cosines.Projections(influence, Freedom), cosine => cosine * toError)
        );
        Elimination elimination = pairs.Eliminate();

        // What all columns share cancels in every pair, and would only blur the models, so the most central one is taken away.
        int Central() =>
            Enumerable
                .Range(0, scores.Count)
                .MinBy(own => Enumerable.Range(0, scores.Count).Sum(other => pairs.Error(own, other)));
        Score central = scores[Central()];
        double[] InfluenceOf(int item)
        {
            var gain = Gain.Between(_contest.ScoreOf(elimination.Order[item]), central, 1);
            return Array.ConvertAll(gain.Influence, part => part * (gain.Scale / pairs.Unit));
        }

        return (elimination, new SimulatedPairs(scores.Count, InfluenceOf, _model));
    }

    public override double GainSeconds(CostModel costs) => SimulatingSeconds(_contest.Challengers.Length, costs);

    public override double SetSeconds(CostModel costs) =>
        SimulatingSeconds(_contest.Rivals, costs) + (costs.SharedValue * _model.Readings * _contest.Rivals * _contest.Rivals / 2);

    public override long DefaultReplicates(double secondsEach, CostModel costs) =>
        Bootstrap.TwoDigits((long)Math.Clamp(2 * costs.DefaultJob / secondsEach, FewestDataSets, MostDataSets));

    /// <summary>
    /// One number of cosines for all columns, on the cautious side of what each would get alone. The largest of many pivots lies
    /// further out, where Student's tails cost more power, so the number grows with the square of the normal critical value.
    /// </summary>
    private static int FreedomFor(Dependence[] sampled, int gains)
    {
        if (sampled.Length == 0)
        {
            return LeastFreedom;
        }

        Dependence cautious = sampled.OrderBy(CosineError.FreedomFor).ElementAt(sampled.Length / 4);
        int alone = CosineError.FreedomFor(cautious);
        if (cautious.ChainsDiffer)
        {
            return alone;
        }

        const double Tail = 0.025;
        double growth = Math.Pow(Normal.InvCDF(0, 1, Tail / Math.Max(1, gains)) / Normal.InvCDF(0, 1, Tail), 2);
        double most = Math.Min(cautious.CautiousSize, cautious.SampleSize) / 2;
        return Math.Min(MostFreedom, Math.Max(alone, (int)Math.Min(alone * growth, most)));
    }

    private double SimulatingSeconds(int columns, CostModel costs) =>
        (costs.ScalarDraw * _model.Steps) + (Lanes.Padded(columns) * _model.SecondsOfSeries(costs));
}
