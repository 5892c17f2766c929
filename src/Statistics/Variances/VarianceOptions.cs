namespace JabCluster.Statistics;

/// <summary>
/// Checks a variance request. An option that the chosen method would ignore is refused, since ignoring it would mislead.
/// </summary>
internal static class VarianceOptions
{
    public static bool Resamples(this VarianceMethod method) =>
        method is VarianceMethod.Bootstrap or VarianceMethod.Truncated or VarianceMethod.QuantileSpread;

    public static void Check(VarianceRequest request)
    {
        Limits.RequireDefined<VarianceMethod>($"{Mention.Method}", request.Method);
        Limits.RequireDefined($"{Mention.Taper}", request.Taper);
        Limits.RequireDefined($"{Mention.Window}", request.Window);
        if (request.Method != VarianceMethod.All)
        {
            CheckAgainstMethod(request);
        }

        CheckPairs(request);
        CheckValues(request);
    }

    private static void CheckAgainstMethod(VarianceRequest request)
    {
        VarianceMethod method = request.Method;
        string chosen = OptionNames.Of(method);
        if (request is not { Weights: null, Taper: null } && method != VarianceMethod.Jackknife)
        {
            throw Conflict(
                request.Weights is null ? Mention.Taper : Mention.Weights,
                $"{Mention.Weights} and {Mention.Taper} go with {Mention.Method.Set("jackknife")}, not with {chosen}."
            );
        }

        if (request is not { LagWeights: null, Window: null } && method != VarianceMethod.Influence)
        {
            throw Conflict(
                request.LagWeights is null ? Mention.Window : Mention.LagWeights,
                $"{Mention.LagWeights} and {Mention.Window} go with {Mention.Method.Set("influence")}, not with {chosen}."
            );
        }

        if (request.Overlap && method != VarianceMethod.Subseries)
        {
            throw Conflict(Mention.Overlap, $"{Mention.Overlap} goes with {Mention.Method.Set("subseries")}, not with {chosen}.");
        }

        if (request.Truncate is not null && method != VarianceMethod.Truncated)
        {
            throw Conflict(
                Mention.Truncate,
                $"{Mention.Truncate} goes with {Mention.Method.Set("truncated")}, not with {chosen}."
            );
        }

        if (request is not { ResampleSize: null, Scheme: null or Scheme.Moving or Scheme.Iid } && !method.Resamples())
        {
            throw Conflict(
                request.ResampleSize is null ? Mention.Scheme : Mention.ResampleSize,
                $"{Mention.ResampleSize}, and schemes other than moving and iid, "
                    + $"go with {Mention.Method.Set("bootstrap", "truncated", "quantile-spread")}, not with {chosen}."
            );
        }
    }

    private static void CheckPairs(VarianceRequest request)
    {
        if (request is { Weights: not null, Taper: not null })
        {
            throw Conflict(Mention.Weights, $"Give {Mention.Weights} or {Mention.Taper}, not both.");
        }

        if (request is { LagWeights: not null, Window: not null })
        {
            throw Conflict(Mention.LagWeights, $"Give {Mention.LagWeights} or {Mention.Window}, not both.");
        }

        bool weightsSetTheLength = request.Method != VarianceMethod.All && request.BlockLength is not null;
        if (
            weightsSetTheLength
            && (request.Weights ?? request.LagWeights) is { } given
            && request.BlockLength!.Rows != given.Count
        )
        {
            throw Conflict(Mention.BlockLength, $"The number of weights is the block length. Leave out {Mention.BlockLength}.");
        }
    }

    private static void CheckValues(VarianceRequest request)
    {
        if (request.Weights is { } weights && (weights.Count == 0 || !weights.All(weight => weight is > 0 and <= 1)))
        {
            throw new JabInputException(
                InputFault.OutOfRange,
                $"{Mention.Weights} must be one or more numbers above 0 and at most 1."
            );
        }

        if (request.LagWeights is { } lags && (lags.Count == 0 || lags[0] != 1 || !lags.All(double.IsFinite)))
        {
            throw new JabInputException(
                InputFault.OutOfRange,
                $"{Mention.LagWeights} are those of lags 0, 1, 2, …, so they must start with 1 and be finite."
            );
        }

        if (request.Truncate is not (null or (> 0 and < double.PositiveInfinity)))
        {
            throw new JabInputException(
                InputFault.OutOfRange,
                $"{Mention.Truncate} must be a positive distance from the estimate."
            );
        }

        if (request is { Scheme: Scheme.Weighted or Scheme.Wild, ResampleSize: not null })
        {
            throw Conflict(
                Mention.ResampleSize,
                $"The {OptionNames.Of(request.Scheme.Value)} scheme draws no rows, so it has no {Mention.ResampleSize}."
            );
        }
    }

    private static JabInputException Conflict(Mention atFault, Wording wording) =>
        new(InputFault.ConflictingOptions, atFault, wording);
}
