namespace JabCluster.Shipping.Tests;

/// <summary>The image's files and the packages, built once, when a test first asks, from a clone outside the checkout.</summary>
public sealed class Release : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly Lazy<Dotnet> _dotnet = new();
    private readonly Lazy<Task> _publishing;
    private readonly Lazy<Task> _packing;

    public Release() => (_publishing, _packing) = (new(PublishAsync), new(PackAsync));

    /// <summary>No cache can hold a package of this version, so none can stand in for the one just built.</summary>
    internal string PackageVersion { get; } = $"{Build.Version}-test{Guid.NewGuid():N}";

    internal Dotnet Dotnet => _dotnet.Value;

    private string Clone => _scratch.PathOf("clone");

    /// <returns>The folder that stands for the root of the image.</returns>
    internal async Task<string> ImageAsync()
    {
        await _publishing.Value;
        return _scratch.PathOf("image");
    }

    /// <returns>The folder of .nupkg files.</returns>
    internal async Task<string> PackagesAsync()
    {
        await _packing.Value;
        return _scratch.PathOf("packages");
    }

    public void Dispose()
    {
        if (_dotnet.IsValueCreated)
        {
            Dotnet.Dispose();
        }

        _scratch.Dispose();
    }

    private static Task<string> GitAsync(params string[] arguments) =>
        ChildProcess.RunAsync(Programs.Find("git"), arguments, folder: Repository.Root);

    private static void Move(IEnumerable<string> entries, string folder) =>
        entries
            .ToList()
            .ForEach(entry =>
                Directory.Move(entry, Path.Combine(Directory.CreateDirectory(folder).FullName, Path.GetFileName(entry)))
            );

    /// <summary>Work that is not yet committed is laid over the clone, so that it is tested too.</summary>
    private async Task CloneAsync()
    {
        await GitAsync("clone", "--quiet", new Uri(Repository.Root).AbsoluteUri, Clone);
        string changed =
            await GitAsync("diff", "HEAD", "--name-only", "--no-renames", "-z")
            + await GitAsync("ls-files", "--others", "--exclude-standard", "-z");
        foreach (string file in changed.Split('\0', StringSplitOptions.RemoveEmptyEntries))
        {
            if (File.Exists(Path.Combine(Repository.Root, file)))
            {
                Folders.CopyFile(Path.Combine(Repository.Root, file), Path.Combine(Clone, file));
            }
            else if (File.Exists(Path.Combine(Clone, file)))
            {
                File.Delete(Path.Combine(Clone, file));
            }
        }
    }

    /// <summary>Runs the Dockerfile's command while all that .dockerignore excludes is out of its reach.</summary>
    private async Task PublishAsync()
    {
        await CloneAsync();

        // Git's folder stays, or the commit's hash would change and packing would compile everything again.
        string aside = _scratch.PathOf("aside");
        Move(
            Directory
                .GetFileSystemEntries(Clone)
                .Where(entry => Path.GetFileName(entry) is var name && name != ".git" && !Dockerfile.Context.Contains(name)),
            aside
        );
        await Dotnet.RunAsync(
            Clone,
            [.. Dockerfile.Publish.Select(word => word.StartsWith('/') ? _scratch.PathOf("image") + word : word)]
        );
        Move(Directory.GetFileSystemEntries(aside), Clone);

        // The server runs as another user.
        await ChildProcess.RunAsync(Programs.Find("chmod"), ["-R", "a+rX", _scratch.PathOf("image")]);
        await ChildProcess.RunAsync(Programs.Find("chmod"), ["a+x", _scratch.Folder]);
    }

    private async Task PackAsync()
    {
        await _publishing.Value;
        await Dotnet.RunAsync(Clone, ["pack", "--output", _scratch.PathOf("packages"), $"-p:PackageVersion={PackageVersion}"]);
    }
}

/// <summary>
/// Tests that share the <see cref="Release"/>. They run one at a time and alone, so that no build starves a silo.
/// </summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class SharedRelease : ICollectionFixture<Release>;
