namespace JabCluster.Statistics;

/// <summary>The published procedures, on a block bootstrap whose draws all columns share.</summary>
internal sealed class BlockComparison : ComparisonMethod
{
    private readonly Contest _contest;
    private readonly BlockLayout _layout;
    private readonly double[] _window;

    public BlockComparison(Contest contest)
    {
        _contest = contest;
        Length = ChooseLength(contest);
        _layout = new BlockLayout(contest.OfBenchmark.Scheme, contest.Chains, Length.BlockLength, contest.Chains.Total);
        _window = LagWindows.Weights(contest.Request.Window ?? LagWindow.Parzen, Length.BlockLength);
    }

    public override BlockLengthChoice Length { get; }

    public override double ErrorOf(Gain gain)
    {
        double longRun = LagWindows.LongRunCovariance(gain.Influence, gain.Influence, _window, _contest.Chains);
        return (Math.Sqrt(Math.Max(0, longRun)) + TableOf(gain).Guard) / Math.Sqrt(_layout.SampleSize);
    }

    public override PivotSource GainPivots(int[] order) =>
        _contest.IsLinear
            ? new BlockGains(order.Length, item => TableOf(_contest.GainOf(order[item])), _layout, _contest.Request.Seed)
            : new ResampledGains(order.Length, item => ResamplerOf(order[item]), _contest.Sign, _layout.SampleSize);

    public override (Elimination Elimination, PivotSource Pivots) SetPivots(IReadOnlyList<Score> scores)
    {
        // The bootstrap's variance of a mean is the mean square of the blocks over the draws, here scaled to n rows.
        double toError = Math.Sqrt(_layout.SizeRatio / _layout.BlocksPerResample / _layout.BlockCount);
        var pairs = new Pairs(scores, _contest.Sign, influence => Array.ConvertAll(MeansOf(influence), mean => mean * toError));
        Elimination elimination = pairs.Eliminate();
        int[] order = elimination.Order;

        double toWeight = pairs.Unit * Math.Sqrt(_layout.SizeRatio) / _layout.BlocksPerResample;
        var pivots = new BlockPairs(
            order.Length,
            item => MeansOf(pairs.InUnits(_contest.ScoreOf(order[item]).Influence)),
            (item, earlier) => pairs.Error(order[item], order[earlier]) is > 0 and double error ? toWeight / error : 0,
            _layout,
            _contest.Request.Seed
        );
        return (elimination, pivots);
    }

    public override double GainSeconds(CostModel costs)
    {
        int gains = _contest.Challengers.Length;
        return _contest.IsLinear || _contest.Sample.Count == 0
            ? SharedSeconds(gains, costs)
            : gains * _contest.Sample[0].Resampler(Length.BlockLength, _contest.Request.Guard).ReplicateSeconds(costs);
    }

    public override double SetSeconds(CostModel costs) =>
        SharedSeconds(_contest.Rivals, costs) + (costs.SharedValue * _contest.Rivals * _contest.Rivals / 2);

    public override long DefaultReplicates(double secondsEach, CostModel costs) =>
        Bootstrap.DefaultReplicates(secondsEach, costs);

    /// <summary>The length that is asked for, or the median of those that suit the sampled differences.</summary>
    private static BlockLengthChoice ChooseLength(Contest contest)
    {
        BlockLength? asked = contest.Request.BlockLength;
        IEnumerable<Analysis> judged = asked?.Rows is null && contest.Sample.Count > 0 ? contest.Sample : [contest.OfBenchmark];
        BlockLengthChoice[] choices =
        [
            .. judged
                .Select(analysis => BlockLengthPlan.Of(analysis, asked, Target.Variance).Provisional)
                .OrderBy(choice => choice.BlockLength),
        ];
        return choices[choices.Length / 2];
    }

    private double SharedSeconds(int columns, CostModel costs) =>
        (costs.ScalarDraw * _layout.BlocksPerResample)
        + (Lanes.Padded(columns) * ((costs.SharedValue * _layout.BlocksPerResample) + costs.PlainMeasure));

    private double[] MeansOf(double[] influence)
    {
        double[] means = _layout.Blocks.Means(influence);
        Sums.Centre(means);
        return means;
    }

    /// <summary>The centred block means, and what a run would add to the studentizing denominator.</summary>
    private (double[] Means, double Guard) TableOf(Gain gain)
    {
        double[] means = MeansOf(gain.Influence);
        double blockSd = Math.Sqrt(_layout.BlockLength * Sums.Dot(means, means) / means.Length);

        // When all blocks agree their spread is rounding error, and a guard of the data's size puts every pivot at zero.
        double relative = blockSd > 1e-12 ? blockSd : 1;
        double size = _contest.Request.Guard == Guard.Absolute && !gain.IsFlat ? 1 / gain.Scale : relative;
        return (means, size / _layout.SampleSize);
    }

    private Resampler? ResamplerOf(int rival) =>
        _contest.GainOf(rival).IsFlat
            ? null
            : _contest.AnalyseDifference(rival).Resampler(Length.BlockLength, _contest.Request.Guard);
}
