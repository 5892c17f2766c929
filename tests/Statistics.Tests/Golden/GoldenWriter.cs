using System.IO.Compression;
using System.Text;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Tests;

public class GoldenWriter
{
    /// <summary>Run it in a checkout of the release that is being pinned. It never replaces an archive.</summary>
    [Fact(Explicit = true)]
    public void Write_the_archive()
    {
        using ZipArchive archive = ZipFile.Open(GoldenCase.ArchivePath, ZipArchiveMode.Create);
        foreach (GoldenCase pinned in GoldenMatrix.All)
        {
            List<byte[]> checkpoints = [];
            var runner = new LocalRunner { Threads = 1, AfterShard = state => checkpoints.Add(state.Checkpoint()) };
            JobState job = pinned.Plan().Start();
            JobResult result = runner.Run(job, TestContext.Current.CancellationToken);

            Add(archive, $"{pinned.Name}/outcome.txt", Encoding.UTF8.GetBytes(pinned.Outcome(result, job.ReplicatesDrawn)));
            if (checkpoints.Count > 1)
            {
                Add(archive, $"{pinned.Name}/checkpoint.bin", checkpoints[checkpoints.Count * 2 / 5]);
            }
        }
    }

    private static void Add(ZipArchive archive, string name, byte[] content)
    {
        ZipArchiveEntry entry = archive.CreateEntry(name, CompressionLevel.SmallestSize);
        entry.LastWriteTime = new DateTimeOffset(2000, 1, 1, 0, 0, 0, TimeSpan.Zero);
        using Stream stream = entry.Open();
        stream.Write(content);
    }
}
