using System.Reflection;
using System.Text;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Tests;

/// <summary>A job goes on as it was planned, whatever the release that resumes it would choose.</summary>
public class PlanTests
{
    public static TheoryData<string> Names =>
        [
            "run defaults",
            "run many parts",
            "run auto takes reuse",
            "run slices",
            "run precision",
            "variance defaults",
            "variance long jackknife",
            "campaign jab",
        ];

    /// <summary>The first release's rules, with every unit of work four times as dear, and budgets a third as long.</summary>
    private static CostModel Retuned
    {
        get
        {
            CostModel model = CostModel.Original with { };
            foreach (PropertyInfo constant in CostModel.Constants())
            {
                double value = (double)constant.GetValue(model)!;
                constant.SetValue(model, value < 1e-3 ? 4 * value : value / 3);
            }

            return model;
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void A_job_that_another_cost_model_began_ends_as_it_would_have_there(string name)
    {
        GoldenCase pinned = GoldenTests.Find(name);
        string Outcome(JobState job) => pinned.Outcome(job.Result!, job.ReplicatesDrawn);
        JobState straight = pinned.Plan().Start(new Planner(Retuned));
        new LocalRunner().Run(straight, TestContext.Current.CancellationToken);

        // The workers and every resumed state have today's model.
        JobPlan workers = pinned.Plan();
        JobPlan coordinators = pinned.Plan();
        JobState interrupted = coordinators.Start(new Planner(Retuned));
        while (interrupted.Result is null)
        {
            RunShards(interrupted, workers, (interrupted.Shards + 1) / 2);
            interrupted = coordinators.Resume(interrupted.Checkpoint());
        }

        Assert.Equal(Outcome(straight), Outcome(interrupted));
    }

    [Fact]
    public void Retuning_changes_the_plan_of_a_new_job()
    {
        var retuned = (RunResult)
            new LocalRunner().Run(
                GoldenTests.Find("run defaults").Plan().Start(new Planner(Retuned)),
                TestContext.Current.CancellationToken
            );

        Assert.DoesNotContain(
            $"\"replicates\": {retuned.Replicates},",
            Encoding.UTF8.GetString(GoldenTests.Read(GoldenTests.Find("run defaults"), "outcome.txt")!),
            StringComparison.Ordinal
        );
        Assert.InRange(retuned.Replicates, 10_000, 1_000_000);
    }

    [Theory]
    [InlineData("run defaults")]
    [InlineData("run slices")]
    [InlineData("variance defaults")]
    [InlineData("variance long jackknife")]
    public void Settled_choices_stand_even_where_the_formulas_behind_them_have_changed(string name)
    {
        GoldenCase pinned = GoldenTests.Find(name);
        JobState finished = pinned.Plan().Start(GoldenTests.FirstPlan());
        new LocalRunner().Run(finished, TestContext.Current.CancellationToken);
        BinaryFormat.OpenState(finished.Checkpoint(), out Planner settled).Dispose();

        // Another model under the same choices is what a changed formula amounts to.
        byte[] choices = Bytes(settled.Write)[Bytes(settled.Costs.Write).Length..];
        using var reader = new BinaryReader(new MemoryStream([.. Bytes(Retuned.Write), .. choices]));

        GoldenTests.AssertFinishesAsPinned(pinned, pinned.Plan().Start(Planner.Read(reader)));
    }

    [Fact]
    public void A_worker_follows_a_coordinator_that_starts_the_job_again_with_another_plan()
    {
        GoldenCase pinned = GoldenTests.Find("run many parts");
        JobPlan workers = pinned.Plan();
        RunShards(pinned.Plan().Start(new Planner(Retuned)), workers, 1);

        JobState again = pinned.Plan().Start(GoldenTests.FirstPlan());
        while (again.Result is null)
        {
            RunShards(again, workers, again.Shards);
        }

        GoldenTests.AssertFinishesAsPinned(pinned, again);
    }

    [Fact]
    public void A_plan_keeps_its_rules_and_those_of_a_later_release_are_refused()
    {
        byte[] stored = Bytes(CostModel.Current.Write);
        Assert.Equal(CostModel.Current, CostModel.Read(new BinaryReader(new MemoryStream(stored))));

        BitConverter.GetBytes(99.0).CopyTo(stored, stored.AsSpan().IndexOf("Rules"u8) + "Rules".Length);
        Assert.Contains(
            "later release",
            Assert.Throws<InvalidDataException>(() => CostModel.Read(new BinaryReader(new MemoryStream(stored)))).Message,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_checkpoint_of_a_later_format_is_refused()
    {
        JobPlan plan = GoldenTests.Find("run defaults").Plan();
        byte[] checkpoint = plan.Start().Checkpoint();
        checkpoint[0]++;

        Assert.Contains(
            "later",
            Assert.Throws<InvalidDataException>(() => plan.Resume(checkpoint)).Message,
            StringComparison.Ordinal
        );
    }

    /// <summary>Runs up to so many shards of the current round, as a silo would.</summary>
    private static void RunShards(JobState job, JobPlan workers, long most)
    {
        JobRound round = workers.OpenRound(job.DescribeRound());
        int number = job.Round;
        long end = Math.Min(job.Shards, job.MergedShards + most);
        for (long shard = job.MergedShards; shard < end; shard++)
        {
            Assert.True(job.Accept(number, shard, round.Run(shard, TestContext.Current.CancellationToken)));
        }
    }

    private static byte[] Bytes(Action<BinaryWriter> write)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        write(writer);
        return bytes.ToArray();
    }
}
