namespace JabCluster.Statistics;

/// <summary>Checks a variance request. An option that the chosen method would ignore is refused, since ignoring it would mislead.</summary>
internal static class VarianceOptions
{
    public static bool Resamples(this VarianceMethod method) =>
        method is VarianceMethod.Bootstrap or VarianceMethod.Truncated or VarianceMethod.QuantileSpread;

    public static void Check(VarianceRequest request)
    {
        Limits.RequireDefined<VarianceMethod>("--method", request.Method);
        Limits.RequireDefined("--taper", request.Taper);
        Limits.RequireDefined("--window", request.Window);
        VarianceMethod method = request.Method;
        Require(
            request is { Weights: null, Taper: null } || method == VarianceMethod.Jackknife,
            "--weights and --taper go with --method jackknife"
        );
        Require(
            request is { LagWeights: null, Window: null } || method == VarianceMethod.Influence,
            "--lag-weights and --window go with --method influence"
        );
        Require(!request.Overlap || method == VarianceMethod.Subseries, "--overlap goes with --method subseries");
        Require(request.Truncate is null || method == VarianceMethod.Truncated, "--truncate goes with --method truncated");
        Require(
            request is { ResampleSize: null, Scheme: null or Scheme.Moving or Scheme.Iid } || method.Resamples(),
            "--resample-size, and schemes other than moving and iid, go with --method bootstrap, truncated or quantile-spread"
        );
        Refuse(request is { Weights: not null, Taper: not null }, "Give --weights or --taper, not both.");
        Refuse(request is { LagWeights: not null, Window: not null }, "Give --lag-weights or --window, not both.");
        Refuse(
            request.Weights is { } weights && (weights.Count == 0 || !weights.All(weight => weight is > 0 and <= 1)),
            "--weights must be one or more numbers above 0 and at most 1."
        );
        Refuse(
            request.LagWeights is { } lags && (lags.Count == 0 || lags[0] != 1 || !lags.All(double.IsFinite)),
            "--lag-weights are those of lags 0, 1, 2, …, so they must start with 1 and be finite."
        );
        Refuse(
            request.Truncate is not (null or (> 0 and < double.PositiveInfinity)),
            "--truncate must be a positive distance from the estimate."
        );
        Refuse(
            request is { Scheme: Scheme.Weighted, ResampleSize: not null },
            "The weighted scheme draws no rows, so it has no --resample-size."
        );
        Refuse(
            method != VarianceMethod.All
                && request.BlockLength is not null
                && (request.Weights ?? request.LagWeights) is { } given
                && request.BlockLength.Rows != given.Count,
            "The number of weights is the block length. Leave out --block-length."
        );

        void Require(bool fits, string rule) =>
            Refuse(!fits && method != VarianceMethod.All, $"{rule}, not with {OptionNames.Of(method)}.");
    }

    private static void Refuse(bool isWrong, string message)
    {
        if (isWrong)
        {
            throw new JabInputException(message);
        }
    }
}
