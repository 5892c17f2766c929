using System.Text;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>A file that an option asks for.</summary>
internal static class OutputFile
{
    /// <summary>
    /// Finds out before a long job, not after it, that the file cannot be written or would replace something else.
    /// </summary>
    public static void Check(string option, string? path, string? inputPath, params string[] extensions)
    {
        if (path is null)
        {
            return;
        }

        if (!extensions.Contains(Path.GetExtension(path), StringComparer.OrdinalIgnoreCase) || path[0] == '-')
        {
            throw new JabInputException($"{option} needs the name of a file that ends in {extensions[0]}, not '{path}'.");
        }

        try
        {
            bool existed = Path.Exists(path);
            if (
                existed
                && File.Exists(inputPath)
                && string.Equals(
                    Resolve(path),
                    Resolve(inputPath),
                    OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase
                )
            )
            {
                throw new JabInputException($"{option} {path} would replace the input. Choose another name.");
            }

            new FileStream(
                path,
                FileMode.OpenOrCreate,
                FileAccess.Write,
                FileShare.ReadWrite,
                bufferSize: 0,
                existed ? FileOptions.None : FileOptions.DeleteOnClose
            ).Dispose();
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException)
        {
            throw new JabInputException(
                $"{option} {path} cannot be written: "
                    + $"{(problem is DirectoryNotFoundException ? "its folder does not exist." : problem.Message)}"
            );
        }
    }

    public static void Write(string path, string text)
    {
        // Without a byte-order mark, Excel takes UTF-8 for the local code page.
        File.WriteAllText(
            path,
            text,
            new UTF8Encoding(path.EndsWith(".csv", StringComparison.OrdinalIgnoreCase) && !Ascii.IsValid(text))
        );
        if (!Console.IsErrorRedirected)
        {
            Console.Error.Write($"\nWrote {Output.Printable(path)}.\n");
        }
    }

    // The path with every link in it followed.
    private static string Resolve(string path)
    {
        path = Path.GetFullPath(path);
        return Path.GetDirectoryName(path) is not string folder ? path
            : File.ResolveLinkTarget(path, returnFinalTarget: true) is FileSystemInfo target ? Resolve(target.FullName)
            : Path.Combine(Resolve(folder), Path.GetFileName(path));
    }
}
