using System.Globalization;
using JabCluster.Grains;
using JabCluster.Silo;
using JabCluster.Statistics.Jobs;
using Microsoft.Extensions.DependencyInjection;

namespace JabCluster.PacedSilo;

/// <summary>
/// The real server, but each shard first waits for PACE_SECONDS while the file PACE_FILE exists. So a job lasts as long as a
/// failure test needs, on any machine, without using its cores. Shards of fewer than PACE_FROM_REPLICATES do not wait.
/// </summary>
internal sealed class Program : ShardRunner
{
    private readonly string? _file = Environment.GetEnvironmentVariable("PACE_FILE");
    private readonly TimeSpan _pace = TimeSpan.FromSeconds(
        double.Parse(Environment.GetEnvironmentVariable("PACE_SECONDS") ?? "0", CultureInfo.InvariantCulture)
    );
    private readonly long _fromReplicates = long.Parse(
        Environment.GetEnvironmentVariable("PACE_FROM_REPLICATES") ?? "0",
        CultureInfo.InvariantCulture
    );

    public override byte[] Run(JobRound round, long shard, CancellationToken cancellation)
    {
        bool waits = File.Exists(_file) && round.Replicates(shard) >= _fromReplicates;
        cancellation.WaitHandle.WaitOne(waits ? _pace : TimeSpan.Zero);
        cancellation.ThrowIfCancellationRequested();
        return base.Run(round, shard, cancellation);
    }

    private static Task<int> Main(string[] args) =>
        JabServer.RunProgramAsync(args, services => services.AddSingleton<ShardRunner>(new Program()));
}
