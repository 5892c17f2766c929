using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Tests;

/// <summary>A damaged checkpoint is refused, and never gives another answer.</summary>
public class CheckpointFuzzTests
{
    private const long MemoryCap = 32 << 20;

    public static TheoryData<string> Names => ["run precision", "variance defaults", "campaign jab"];

    [Theory]
    [MemberData(nameof(Names))]
    public void Any_change_to_a_checkpoint_is_found(string name)
    {
        JobPlan plan = GoldenTests.Find(name).Plan();
        byte[] sound = plan.Resume(FirstReleaseCheckpoint(name)).Checkpoint();

        new Fuzzer
        {
            Cases = 500,
            MemoryCap = MemoryCap,
            IsRefusal = problem => problem is InvalidDataException,
        }.OnBytes([sound], checkpoint =>
        {
            JobState resumed = plan.Resume(checkpoint);

            // Four bytes are all that the first release wrote of a job that had not begun.
            Assert.True(checkpoint is [1, 0, 0, 0] || resumed.Checkpoint().AsSpan().SequenceEqual(sound));
        });
    }

    /// <summary>It has no checksum, so a changed count or sum passes.</summary>
    [Theory]
    [MemberData(nameof(Names))]
    public void A_damaged_checkpoint_of_the_first_release_opens_or_is_refused(string name)
    {
        JobPlan plan = GoldenTests.Find(name).Plan();

        new Fuzzer
        {
            Cases = 200,
            MemoryCap = MemoryCap,
            IsRefusal = problem => problem is InvalidDataException,
        }.OnBytes([FirstReleaseCheckpoint(name)], checkpoint => Assert.NotNull(plan.Resume(checkpoint).Progress()));
    }

    private static byte[] FirstReleaseCheckpoint(string name) => GoldenTests.Read(GoldenTests.Find(name), "checkpoint.bin")!;
}
