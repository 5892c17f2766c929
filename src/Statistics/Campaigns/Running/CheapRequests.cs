namespace JabCluster.Statistics.Campaigns;

/// <summary>Requests that give the same quantities as others, for next to no work.</summary>
internal static class CheapRequests
{
    private const int Replicates = 64;
    private const int LongestShortBlock = 32;

    /// <param name="request">What a cell asks.</param>
    /// <param name="isShort">Whether it has to fit a stand-in series.</param>
    public static AnalysisRequest Of(AnalysisRequest request, bool isShort)
    {
        int longest = isShort ? LongestShortBlock : int.MaxValue;
        BlockLength? Quick(BlockLength? length) => length?.Rows is int rows ? Math.Min(rows, longest) : null;
        AnalysisRequest cheap = request switch
        {
            RunRequest asked => asked with
            {
                BlockLength = Quick(asked.BlockLength),
                Jab = JabMethod.Off,
                Precision = null,
                MaxReplicates = null,
            },
            VarianceRequest asked => asked with
            {
                BlockLength = Quick(asked.BlockLength),
                Weights = asked.Weights?.Take(longest).ToArray(),
                LagWeights = asked.LagWeights?.Take(longest).ToArray(),
                ResampleSize = isShort ? null : asked.ResampleSize,
            },
            BlockLengthRequest asked => asked with { Method = BlockLengthSelector.PolitisWhite, Target = null },
            CompareRequest or EachRequest or ProcedureRequest => request,
            _ => throw new NotSupportedException($"A campaign cannot try a {request.GetType().Name}."),
        };
        return cheap with { Replicates = Replicates };
    }
}
