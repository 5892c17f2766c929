using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Benchmarks;

/// <summary>One shard of each kernel, per replicate of 100 draws.</summary>
[MemoryDiagnoser]
public class Kernels
{
    private const int Replicates = 16_384;

    private readonly TallyPlan _plain = Plan(JabMethod.Off, null);
    private readonly TallyPlan _reuse = Plan(JabMethod.Reuse, 3);
    private readonly TallyPlan _coupled = Plan(JabMethod.Coupled, 18);

    public static IEnumerable<string> Widths =>
        Enum.GetValues<LaneWidth>()
            .Where(width => width <= LaneWidths.Widest && width > LaneWidth.Scalar)
            .Select(width => width.ToString());

    [ParamsSource(nameof(Widths))]
    public string Width { get; set; } = "";

    public static void Run() =>
        BenchmarkRunner.Run<Kernels>(
            DefaultConfig
                .Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance))
                .WithArtifactsPath(Path.Combine(Repository.Root, "artifacts", "benchmarks"))
        );

    [Benchmark(Baseline = true, OperationsPerInvoke = Replicates)]
    public long Plain() => Shard(_plain);

    [Benchmark(OperationsPerInvoke = Replicates)]
    public long Reuse() => Shard(_reuse);

    [Benchmark(OperationsPerInvoke = Replicates)]
    public long Coupled() => Shard(_coupled);

    private static TallyPlan Plan(JabMethod method, int? delete)
    {
        RunRequest request = Timing.Standard with { Jab = method, Delete = delete, Targets = ["cdf:0"] };
        var design = new RunDesign(request, new Analysis(request, Timing.Ar800, null), 8);
        var planner = Planner.Fresh();
        DeletionPlan deletions = RunPlan.Settle(design, planner).Jab.Deletions;
        return new TallyPlan(design.Source, design.Measures, method, deletions, design.Source.Centres(deletions), planner);
    }

    private long Shard(TallyPlan plan)
    {
        Tally tally = Enum.Parse<LaneWidth>(Width).Run(new TallyShard(plan, [], 0, 0, Replicates, CancellationToken.None));
        return tally.Counts[^1];
    }
}
