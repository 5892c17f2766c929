namespace JabCluster.Statistics.Tests;

/// <summary>Property tests in which every case has a fixed seed, so a run never differs from the last.</summary>
internal static class Seeded
{
    public static void Cases(int count, Action<Random> check) =>
        Assert.All(Enumerable.Range(1, count), seed => check(new Random(seed)));

    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];
}
