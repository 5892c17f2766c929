using System.Diagnostics;

namespace JabCluster.Statistics;

/// <summary>
/// Ends the programs that this process started when it ends. A process that is killed can do nothing itself, so on Unix a small
/// watcher holds their ids and kills them once its input closes.
/// </summary>
internal static class ChildReaper
{
    private const string Shell = "/bin/sh";

    // It reads only numbers, from this class. Each line replaces the one before.
    private const string Watch =
        """trap '' INT TERM HUP; while read -r line; do ids=$line; done; [ -z "$ids" ] || kill -9 $ids""";

    private static readonly Lock Gate = new();
    private static readonly HashSet<Process> Children = [];
    private static Process? _watcher;

    static ChildReaper() => AppDomain.CurrentDomain.ProcessExit += (_, _) => EndAll();

    public static void Adopt(Process child)
    {
        lock (Gate)
        {
            Children.Add(child);
            TellWatcher();
        }
    }

    /// <summary>Kills a child with whatever it has started.</summary>
    public static void End(Process child)
    {
        try
        {
            child.Kill(entireProcessTree: true);
        }
        catch (Exception problem) when (problem is InvalidOperationException or AggregateException)
        {
            // It has ended, or one of its own children ended as it was being killed.
        }

        lock (Gate)
        {
            Children.Remove(child);
            TellWatcher();
        }
    }

    private static void EndAll()
    {
        lock (Gate)
        {
            Array.ForEach([.. Children], End);
        }
    }

    private static void TellWatcher()
    {
        if (OperatingSystem.IsWindows() || !File.Exists(Shell))
        {
            return;
        }

        if (_watcher is not { HasExited: false })
        {
            var start = new ProcessStartInfo(Shell, ["-c", Watch])
            {
                RedirectStandardInput = true,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            };
            start.Environment.Clear();
            _watcher = Process.Start(start)!;
        }

        try
        {
            _watcher.StandardInput.WriteLine(string.Join(' ', Children.Select(child => child.Id)));
        }
        catch (IOException)
        {
            // Someone has just killed it. The next change starts another.
        }
    }
}
