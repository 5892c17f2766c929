namespace JabCluster.Statistics;

/// <summary>Each set of rules includes those before it. The numbers are stored.</summary>
internal enum PlanningRules
{
    /// <summary>Those of state format 1.</summary>
    FirstRelease = 0,

    /// <summary><c>auto</c> may choose the exact or smoothed JAB, and pilots make sure of a full pass's brackets.</summary>
    ResolvedJab = 1,
}
