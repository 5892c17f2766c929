using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Tests;

/// <summary>Planned as 0.1 planned, this release gives all its bytes, from the start and from 0.1's own checkpoints.</summary>
public class GoldenTests
{
    public static TheoryData<string> Names => [.. GoldenMatrix.All.Select(pinned => pinned.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_result_is_that_of_the_first_release(string name)
    {
        GoldenCase pinned = Find(name);
        JobPlan plan = pinned.Plan();

        AssertFinishesAsPinned(pinned, plan.Start(FirstPlan()));
        if (Read(pinned, "checkpoint.bin") is byte[] checkpoint)
        {
            AssertFinishesAsPinned(pinned, plan.Resume(checkpoint));
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Planned_as_today_it_still_gives_every_figure_that_it_gave(string name)
    {
        GoldenCase pinned = Find(name);
        JobResult result = new LocalRunner().Run(pinned.Plan().Start(), TestContext.Current.CancellationToken);
        JobResult first = JabJson.ReadResult(Encoding.UTF8.GetString(Read(pinned, "outcome.txt")!).Split("\ndrawn: ")[0]);

        Assert.IsType(first.GetType(), result);
        foreach (
            (Estimate then, Estimate now) in ((first as RunResult)?.Estimates ?? []).Zip((result as RunResult)?.Estimates ?? [])
        )
        {
            Assert.Equal(then.Value, now.Value);
            Assert.Equal(
                then.Targets.Select(target => (target.Target, target.Jab is null)),
                now.Targets.Select(target => (target.Target, target.Jab is null))
            );
        }
    }

    internal static Planner FirstPlan() => new(CostModel.Original);

    internal static GoldenCase Find(string name) => GoldenMatrix.All.Single(pinned => pinned.Name == name);

    internal static void AssertFinishesAsPinned(GoldenCase pinned, JobState job)
    {
        JobResult result = new LocalRunner().Run(job, TestContext.Current.CancellationToken);

        string[] outcome = Encoding.UTF8.GetString(Read(pinned, "outcome.txt")!).Split("\ndrawn: ");
        Assert.Equal(
            FirstReleaseView.Of(outcome[0]),
            FirstReleaseView.Of(JabJson.Write(result.AsRequested(JabJson.ReadRequest(pinned.Request))))
        );

        byte[] details = Encoding.UTF8.GetBytes(FirstReleaseView.WithWarningsOf(JabJson.Write(result), outcome[0]));
        Assert.Equal(outcome[1], $"{job.ReplicatesDrawn}\nwith details: {Convert.ToHexString(SHA256.HashData(details))}\n");
    }

    /// <returns>Null if there is no such file: a job of one shard or none has no checkpoint.</returns>
    internal static byte[]? Read(GoldenCase pinned, string file)
    {
        using ZipArchive archive = ZipFile.OpenRead(GoldenCase.ArchivePath);
        if (archive.GetEntry($"{pinned.Name}/{file}") is not ZipArchiveEntry entry)
        {
            return null;
        }

        using Stream stream = entry.Open();
        byte[] content = new byte[entry.Length];
        stream.ReadExactly(content);
        return content;
    }
}
