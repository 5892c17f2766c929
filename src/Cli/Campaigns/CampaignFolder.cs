using System.Security.Cryptography;
using System.Text;
using JabCluster.Reports;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Cli;

/// <summary>
/// The folder of <c>--out</c>: a checkpoint that survives a kill at any moment, the runs one by one, and the results.
/// </summary>
internal sealed class CampaignFolder : IDisposable
{
    private const int Version = 1;
    private const string CheckpointName = "checkpoint.bin",
        RunsName = "runs.csv";
    private const long NoRuns = -1;

    private static readonly (string Name, Func<CampaignRequest, CampaignResult, string> Text)[] Outputs =
    [
        ("result.json", (_, result) => JabJson.Write(result) + "\n"),
        ("summary.csv", (_, result) => CampaignText.Csv(result)),
        ("tables.md", (_, result) => CampaignText.Markdown(result)),
        ("tables.tex", (_, result) => CampaignText.Latex(result)),
        ("report.html", (request, result) => HtmlReport.Render(request, result, null, null, null)),
    ];

    private readonly string _path;
    private readonly CampaignRequest _request;
    private readonly string _fingerprint;
    private readonly FileStream _lock;
    private FileStream? _runs;

    private CampaignFolder(string path, CampaignRequest request, FileStream held)
    {
        (_path, _request, _lock) = (path, request, held);
        _fingerprint = CampaignFingerprint.Of(request);
    }

    /// <summary>What <see cref="Save"/> last kept; null in a new folder.</summary>
    public byte[]? Checkpoint { get; private set; }

    /// <summary>Takes the folder for this process, creating it if need be.</summary>
    /// <exception cref="JabInputException">
    /// It is in use, cannot be written, or holds something else that would be lost.
    /// </exception>
    public static CampaignFolder Open(string path, CampaignRequest request, bool keepsRuns)
    {
        CampaignFolder? folder = null;
        try
        {
            Directory.CreateDirectory(path);
            folder = new CampaignFolder(path, request, Lock(path));
            folder.Load(keepsRuns);
            return folder;
        }
        catch (Exception problem)
            when (problem is IOException or UnauthorizedAccessException or ArgumentException or JabInputException)
        {
            folder?.Dispose();
            throw new JabInputException($"--out {path} cannot be used: {problem.Message}");
        }
    }

    public void AddRunRow(string row) => _runs!.Write(Encoding.UTF8.GetBytes(row));

    /// <summary>
    /// The rows reach the disk before the checkpoint that counts them, and that replaces the last one in a single step.
    /// </summary>
    public void Save(byte[] checkpoint)
    {
        _runs?.Flush(flushToDisk: true);
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(Version);
        writer.Write(_fingerprint);
        writer.Write(_runs?.Position ?? NoRuns);
        writer.Write(checkpoint);
        writer.Write(SHA256.HashData(bytes.ToArray()));
        using (var draft = new FileStream(In(CheckpointName + ".new"), FileMode.Create))
        {
            bytes.WriteTo(draft);
            draft.Flush(flushToDisk: true);
        }

        File.Move(In(CheckpointName + ".new"), In(CheckpointName), overwrite: true);
    }

    /// <summary>
    /// Writes the result in every form, less its times, so that the files are the same however the campaign was run.
    /// </summary>
    public void WriteResult(CampaignResult result)
    {
        foreach ((string name, Func<CampaignRequest, CampaignResult, string> text) in Outputs)
        {
            OutputFile.Write(In(name), text(_request, result with { Execution = null }));
        }
    }

    public void Dispose()
    {
        _runs?.Dispose();
        _lock.Dispose();
    }

    private static FileStream Lock(string path)
    {
        string name = Path.Combine(path, ".lock");
        try
        {
            return new FileStream(name, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException) when (File.Exists(name))
        {
            throw new JabInputException("another jab campaign is running there.");
        }
    }

    private string In(string name) => Path.Combine(_path, name);

    private string? ExistingOutput() =>
        Outputs.Select(output => output.Name).Append(RunsName).FirstOrDefault(name => Path.Exists(In(name)));

    private void Load(bool keepsRuns)
    {
        long rowBytes = NoRuns;
        if (File.Exists(In(CheckpointName)))
        {
            rowBytes = ReadCheckpoint();
        }
        else if (ExistingOutput() is string stranger)
        {
            throw new JabInputException(
                $"it has a {stranger} but no checkpoint, and that file would be replaced. Choose another folder."
            );
        }

        if (Checkpoint is null)
        {
            // Claims the folder for this campaign before any other file is made. A cluster's campaign leaves no more than this.
            Save([]);
        }

        if (Checkpoint is not null && keepsRuns != (rowBytes != NoRuns))
        {
            throw new JabInputException(
                $"its campaign was begun {(keepsRuns ? "without" : "with")} --each-run. "
                    + $"Continue it that way, or choose another folder."
            );
        }

        if (keepsRuns)
        {
            OpenRuns(Checkpoint is null ? 0 : rowBytes);
        }
    }

    private long ReadCheckpoint()
    {
        byte[] bytes = File.ReadAllBytes(In(CheckpointName));
        int length = bytes.Length - SHA256.HashSizeInBytes;
        if (length < sizeof(int) || !SHA256.HashData(bytes.AsSpan(0, length)).AsSpan().SequenceEqual(bytes.AsSpan(length)))
        {
            throw new JabInputException($"its {CheckpointName} is damaged. Delete the folder to start again, or choose another.");
        }

        using var reader = new BinaryReader(new MemoryStream(bytes));
        if (reader.ReadInt32() != Version)
        {
            throw new JabInputException("a later release wrote it. Continue with that release.");
        }

        (string fingerprint, long rowBytes) = (reader.ReadString(), reader.ReadInt64());
        Checkpoint = length > reader.BaseStream.Position ? bytes[(int)reader.BaseStream.Position..length] : null;
        return fingerprint == _fingerprint || (Checkpoint is null && ExistingOutput() is null)
            ? rowBytes
            : throw new JabInputException(
                "it holds runs of a different campaign; the file or the seed has changed since they were made. "
                    + "Undo the change to continue them, or choose another folder."
            );
    }

    /// <summary>Rows written after the last checkpoint are cut off, since their runs will be done again.</summary>
    private void OpenRuns(long length)
    {
        if (length > 0 && new FileInfo(In(RunsName)) is var file && (!file.Exists || file.Length < length))
        {
            throw new JabInputException(
                $"its {RunsName} is missing or has been cut short. Put it back, or choose another folder."
            );
        }

        _runs = new FileStream(In(RunsName), FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 1 << 16);
        _runs.SetLength(length);
        _runs.Position = length;
        if (length == 0)
        {
            AddRunRow(CampaignText.CsvHeading);
        }
    }
}
