namespace JabCluster.Shipping.Tests;

/// <summary>What a deployment gives a container.</summary>
/// <param name="Environment">Its variables.</param>
/// <param name="Files">Its mounted secrets, by full path.</param>
/// <param name="Command">Its command, where the image's is replaced.</param>
internal sealed record ContainerSetup(
    IReadOnlyDictionary<string, string> Environment,
    IReadOnlyDictionary<string, byte[]> Files,
    IList<string> Command
);

/// <summary>
/// The image's entry point with a container's environment and no other. Paths move under a scratch folder, and the container's
/// address is one of loopback's. Where the tests run as root, it runs as the image's user and can write nowhere in that folder
/// but /tmp.
/// </summary>
internal sealed class SiloContainer : IDisposable
{
    // Every address has its own ports, so the manifests' can stay. This keeps two runs of the tests apart.
    private static readonly string Network = $"127.{1 + (Environment.ProcessId / 250 % 250)}.{Environment.ProcessId % 250}";
    private static int s_lastHost;

    private readonly Scratch _root = new();
    private ChildProcess? _process;

    private SiloContainer(ContainerSetup setup) =>
        (Name, Ip) = (setup.Environment["Jab__Cluster__SiloName"], setup.Environment["Jab__Cluster__AdvertisedIp"]);

    public string Name { get; }

    public string Ip { get; }

    public ChildProcess Process => _process!;

    public static string NextIp()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only Linux has more than one loopback address by default.");
        return $"{Network}.{Interlocked.Increment(ref s_lastHost)}";
    }

    public static async Task<SiloContainer> StartAsync(string image, ContainerSetup setup, Stores stores)
    {
        var silo = new SiloContainer(setup);
        await silo.MountAsync(setup, stores);
        var environment = setup.Environment.ToDictionary(
            variable => variable.Key,
            variable => variable.Value.StartsWith('/') ? silo._root.Folder + variable.Value : variable.Value
        );
        environment["TMPDIR"] = silo._root.PathOf("tmp");
        environment["HOME"] = silo._root.PathOf("home/app");

        // A bare port means every address of the container, which here is one.
        Assert.True(environment.Remove("ASPNETCORE_HTTP_PORTS", out string? port));
        environment["ASPNETCORE_URLS"] = $"http://{silo.Ip}:{port}";

        string[] user = Environment.IsPrivilegedProcess
            ?
            [
                Programs.Find("setpriv"),
                $"--reuid={Dockerfile.User}",
                $"--regid={Dockerfile.User}",
                "--clear-groups",
                "--no-new-privs",
            ]
            : [];
        string[] command = [Programs.Find(Dockerfile.EntryPoint[0]), image + Dockerfile.EntryPoint[1]];
        silo._process = new ChildProcess(
            Programs.Find("env"),
            ["-i", .. environment.Select(variable => $"{variable.Key}={variable.Value}"), .. user, .. command],
            folder: image + Dockerfile.Words("WORKDIR")[0]
        );
        return silo;
    }

    public Uri Url(int port, string path = "") => new($"http://{Ip}:{port}{path}");

    public void Dispose()
    {
        _process?.Dispose();
        _root.Dispose();
    }

    /// <summary>
    /// As in a Kubernetes volume, each file is a link through ..data into a hidden folder, and only the group may read it.
    /// </summary>
    private async Task MountAsync(ContainerSetup setup, Stores stores)
    {
        foreach (IGrouping<string, string> volume in setup.Files.Keys.GroupBy(path => _root.Folder + Path.GetDirectoryName(path)))
        {
            Directory.CreateDirectory(Path.Combine(volume.Key, "..first"));
            Directory.CreateSymbolicLink(Path.Combine(volume.Key, "..data"), "..first");
            foreach (string path in volume)
            {
                string target = Path.Combine("..data", Path.GetFileName(path));
                await File.WriteAllBytesAsync(Path.Combine(volume.Key, target), stores.Resolve(setup.Files[path]));
                File.CreateSymbolicLink(_root.Folder + path, target);
            }
        }

        string temporary = Directory.CreateDirectory(_root.PathOf("tmp")).FullName;
        if (Environment.IsPrivilegedProcess)
        {
            await ChildProcess.RunAsync(Programs.Find("chgrp"), ["-R", Dockerfile.User, _root.Folder]);
            await ChildProcess.RunAsync(Programs.Find("chmod"), ["-R", "g=rX,o=", _root.Folder]);
            await ChildProcess.RunAsync(Programs.Find("chmod"), ["g+w", temporary]);
        }
    }
}
