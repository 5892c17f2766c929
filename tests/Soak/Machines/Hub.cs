using System.Diagnostics;
using System.Runtime.InteropServices;

namespace JabCluster.Soak;

/// <summary>
/// Runs this program again as the first process of new network, mount, process and IPC namespaces. The host sees none of what
/// is made in them, and the kernel removes it all when that process ends, however it ends.
/// </summary>
internal static class Hub
{
    private const string FolderVariable = "SOAK_LOG_FOLDER";
    private const string PrivateTemp = "/dev/shm";

    private static readonly string[] Needed =
    [
        "ip",
        "nft",
        "unshare",
        "setpriv",
        "setsid",
        "mount",
        "initdb",
        "psql",
        "redis-server",
    ];

    /// <summary>Null outside the hub. Only its first process has the id 1, so a stray variable cannot pass for it.</summary>
    public static string? LogFolder => Environment.ProcessId == 1 ? Environment.GetEnvironmentVariable(FolderVariable) : null;

    /// <returns>The exit status.</returns>
    public static int RunInside(string[] arguments, Options options)
    {
        if (Lacks() is [_, ..] lacking)
        {
            Console.Error.WriteLine($"The soak cannot run without {string.Join(", ", lacking)}.");
            return ExitStatus.CannotRun;
        }

        using var interrupted = new CancellationTokenSource();
        using var onInterrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Interrupt);
        using var onTerminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Interrupt);
        using var onHangUp = PosixSignalRegistration.Create(PosixSignal.SIGHUP, Interrupt);

        DirectoryInfo logs = Directory.CreateTempSubdirectory($"jab-soak-{options.Seed}-");
        using Process hub = Start(arguments, logs.FullName);
        using CancellationTokenRegistration killing = interrupted.Token.Register(hub.Kill);
        hub.WaitForExit();

        int status = interrupted.IsCancellationRequested ? ExitStatus.Interrupted : hub.ExitCode;
        if (!interrupted.IsCancellationRequested && logs.GetFiles().Length == 0)
        {
            Console.Error.WriteLine("The soak could not make its namespaces. A container needs CAP_SYS_ADMIN and CAP_NET_ADMIN.");
            status = ExitStatus.CannotRun;
        }

        bool failed = status is not (ExitStatus.Passed or ExitStatus.CannotRun or ExitStatus.Interrupted);
        if (failed || options.Keep)
        {
            Console.WriteLine($"The timeline and the silos' logs are in {logs.FullName}");
        }
        else
        {
            logs.Delete(recursive: true);
        }

        return status;

        void Interrupt(PosixSignalContext signal)
        {
            signal.Cancel = true;
            interrupted.Cancel();
        }
    }

    /// <summary>Gives the hub its own names for network namespaces, which live in /run, and its own temporary files.</summary>
    public static async Task PrepareAsync()
    {
        await ChildProcess.RunAsync(Programs.Find("mount"), ["-n", "-t", "tmpfs", "tmpfs", "/run"]);
        await ChildProcess.RunAsync(Programs.Find("mount"), ["-n", "-t", "tmpfs", "tmpfs", PrivateTemp]);
        Environment.SetEnvironmentVariable("TMPDIR", PrivateTemp);
    }

    private static Process Start(string[] arguments, string logFolder)
    {
        // The hub dies with unshare, and unshare with this process. A session of its own keeps Ctrl+C from reaching the silos.
        string[] command =
        [
            "--pdeathsig=KILL",
            "unshare",
            "--net",
            "--mount",
            "--ipc",
            "--pid",
            "--mount-proc",
            "--kill-child",
            "setsid",
            Programs.Built("Soak", "JabCluster.Soak"),
            .. arguments,
        ];
        var start = new ProcessStartInfo(Programs.Find("setpriv"), command);
        start.Environment[FolderVariable] = logFolder;

        // A runtime that is killed would leave its diagnostic sockets in /tmp.
        start.Environment["DOTNET_EnableDiagnostics"] = "0";
        return Process.Start(start)!;
    }

    private static string[] Lacks() =>
        !OperatingSystem.IsLinux() ? ["Linux"]
        : !Environment.IsPrivilegedProcess ? ["root"]
        : [.. Needed.Where(program => !IsInstalled(program))];

    private static bool IsInstalled(string program)
    {
        try
        {
            Programs.Find(program);
            return true;
        }
        catch (Xunit.Sdk.XunitException)
        {
            return false;
        }
    }
}
