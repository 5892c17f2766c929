namespace JabCluster.Statistics.Jobs;

/// <summary>The bytes that a part of a job needs. They are doubles, so that no request can overflow them.</summary>
/// <param name="Held">Kept until the job ends.</param>
/// <param name="Passing">Given back before the next part begins.</param>
/// <param name="EachThread">What one of its shards adds while it runs, and while its tally waits to be merged.</param>
internal readonly record struct Footprint(double Held = 0, double Passing = 0, double EachThread = 0)
{
    /// <summary>A process that both coordinates and works follows the workflow twice.</summary>
    public const int Cursors = 2;

    /// <summary>A tally is written to a buffer that doubles, and is then copied.</summary>
    private const int CopiesInWriting = 3;

    /// <summary>The shards of one thread that may be out at once. Their tallies wait, as bytes, behind a slow one.</summary>
    private const int WaitingTallies = 4;

    /// <summary>
    /// A finished step's answer is kept by each cursor, as numbers and as bytes. It is in every round's description and in
    /// every checkpoint.
    /// </summary>
    public const int CopiesOfFinishedStep = (2 * Cursors) + 2;

    public double Shared => Held + Passing;

    /// <summary>
    /// What a thread's tallies take. Its own is first in scratch memory and an array, and then in that array and its bytes.
    /// </summary>
    /// <param name="tally">The size of one as numbers.</param>
    /// <param name="written">Its size as bytes.</param>
    public static double OfShard(double tally, double written) =>
        tally + Math.Max(tally, CopiesInWriting * written) + ((WaitingTallies - 1) * written);

    /// <summary>This part, and another after it.</summary>
    public Footprint Then(Footprint next) =>
        new(Held + next.Held, Math.Max(Passing, next.Passing), Math.Max(EachThread, next.EachThread));

    /// <summary>This part while another is in use.</summary>
    public Footprint Beside(Footprint other) => new(Held + other.Held, Passing + other.Passing, EachThread + other.EachThread);

    /// <summary>This part or another, whichever the data call for.</summary>
    public Footprint Or(Footprint other) =>
        new(Math.Max(Held, other.Held), Math.Max(Passing, other.Passing), Math.Max(EachThread, other.EachThread));
}
