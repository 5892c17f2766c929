namespace JabCluster.Statistics;

/// <summary>The checks and defaults of a comparison that need only the data's size.</summary>
internal static class CompareOptions
{
    public const int MostRows = 5_000_000;

    /// <summary>A confidence set studies every pair of columns, so it has lower limits than the rest.</summary>
    public const int MostInSet = 2000;

    private const int MostInDefaultSet = 1000;
    private const double MostPairRows = 2e10;

    public static void Check(CompareRequest request)
    {
        RunOptions.Check(
            new RunRequest
            {
                Level = request.Level,
                Guard = request.Guard,
                Window = request.Window,
            }
        );
        Limits.RequireRange($"{Mention.Replicates}", request.Replicates, 1, Limits.Replicates);
        Limits.RequireDefined($"{Mention.Scheme}", request.Scheme);
        Limits.RequireDefined($"{Mention.Better}", request.Better);
        Limits.RequireDefined($"{Mention.Loss}", request.Loss);
        if (request is { Loss: not null, Actual: null })
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"{Mention.Loss} turns forecasts into losses, so it needs {Mention.Actual}, the column of outcomes. "
                    + $"If the columns are losses already, use {Mention.Better.Set("lower")} instead."
            );
        }

        _ = BetterOf(request);
        if (request.Calibrate == false)
        {
            CheckBlocks(request);
        }
    }

    public static Better BetterOf(CompareRequest request)
    {
        if (request.Better is Better given)
        {
            return given;
        }

        if (request.Actual is not null)
        {
            return Better.Lower;
        }

        return request.Statistic?.Trim().ToLowerInvariant() is "sharpe" or "sortino"
            ? Better.Higher
            : throw new JabInputException(
                InputFault.ConflictingOptions,
                Mention.Better,
                $"Say which way is better: {Mention.Better.Set("lower")} for losses, errors or costs, "
                    + $"or {Mention.Better.Set("higher")} for returns or scores."
            );
    }

    public static Loss? LossOf(CompareRequest request) => request.Actual is null ? null : request.Loss ?? Loss.Squared;

    public static void RequireSize(CompareRequest request, int rows, int columns)
    {
        if (rows > MostRows)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"A comparison takes up to {MostRows:N0} rows, but the data have {rows:N0}. Average neighbouring rows first."
            );
        }

        int most = Math.Min(MostInSet, AffordableInSet(rows));
        if (request.ConfidenceSet == true && columns > most)
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"With {rows:N0} rows a confidence set takes up to {most:N0} columns, but there are {columns:N0}. "
                    + $"Choose fewer with {Mention.Column}, or use {Mention.ConfidenceSet.Set("off")}."
            );
        }
    }

    public static bool FindsSet(CompareRequest request, int rows, int columns) =>
        request.ConfidenceSet ?? columns <= Math.Min(MostInDefaultSet, AffordableInSet(rows));

    private static int AffordableInSet(int rows) => (int)Math.Sqrt(MostPairRows / Math.Max(1, rows));

    private static void CheckBlocks(CompareRequest request)
    {
        if (request.Scheme is Scheme scheme && !SchemeCatalogue.Of(scheme).CanStudentize)
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                Mention.Scheme,
                $"A comparison studentizes every replicate, which the {OptionNames.Of(scheme)} scheme cannot. "
                    + $"Use {Mention.Scheme.Set("moving", "circular")}."
            );
        }

        if (request.BlockLength?.Selector is BlockLengthSelector.Nppi or BlockLengthSelector.Hhj)
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                Mention.BlockLength,
                $"All columns share one block length, and the {request.BlockLength} rule suits one statistic only. "
                    + $"Give a number of rows, or leave {Mention.BlockLength} out."
            );
        }
    }
}
