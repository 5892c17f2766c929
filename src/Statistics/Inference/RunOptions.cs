namespace JabCluster.Statistics;

/// <summary>The checks of a run request that need neither the data nor the block length.</summary>
internal static class RunOptions
{
    /// <summary>For a statistic that has no paths.</summary>
    public static void RefuseHorizon(RunRequest request)
    {
        if (request.Horizon is not null)
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"{Mention.Horizon} is the length of a drawdown's paths, and '{request.Statistic}' has none. Leave it out."
            );
        }
    }

    public static void Check(RunRequest request)
    {
        if (request.Level is not (>= 1e-6 and <= 1 - 1e-6))
        {
            string hint = request.Level is > 1 and < 100 ? $" Did you mean {Math.Round(request.Level / 100, 10)}?" : "";
            throw new JabInputException(
                InputFault.OutOfRange,
                $"{Mention.Level} must be between 0 and 1, not {request.Level}.{hint}"
            );
        }

        if (request.Precision is not (null or (> 0 and < 1)))
        {
            throw new JabInputException(
                InputFault.OutOfRange,
                $"{Mention.Precision} is a relative error between 0 and 1, such as 0.1, not {request.Precision}."
            );
        }

        if (request.DeleteConstant is not (null or (> 0 and <= 100)) || request is { Delete: not null, DeleteConstant: not null })
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"{Mention.DeleteConstant} must be above 0 and at most 100, and cannot go with {Mention.Delete}."
            );
        }

        if (request is { Precision: null, MaxReplicates: not null })
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"{Mention.MaxReplicates} limits {Mention.Precision}, which is not set. "
                    + $"For a fixed number use {Mention.Replicates}."
            );
        }

        Limits.RequireRange(
            $"{Mention.Replicates}",
            request.Precision is null ? null : request.Replicates,
            100,
            Limits.Replicates,
            $" with {Mention.Precision}"
        );
        Limits.RequireRange($"{Mention.MaxReplicates}", request.MaxReplicates, request.Replicates ?? 100, Limits.Replicates);
        if (request.Null is double value && !double.IsFinite(value))
        {
            throw new JabInputException(InputFault.OutOfRange, $"{Mention.Null} must be a finite number.");
        }

        Limits.RequireRange($"{Mention.Horizon}", request.Horizon, 1, DataSet.MaxRows);
        Limits.RequireRange("The number of targets", request.Targets?.Count, 0, Limits.Targets);
        Limits.RequireDefined<Guard>($"{Mention.Guard}", request.Guard);
        Limits.RequireDefined<Side>($"{Mention.Side}", request.Side);
        Limits.RequireDefined($"{Mention.Window}", request.Window);
        Limits.RequireDefined($"{Mention.Jab}", request.Jab);
        foreach (IntervalMethod interval in request.Intervals ?? [])
        {
            Limits.RequireDefined<IntervalMethod>($"{Mention.Interval}", interval);
        }
    }
}
