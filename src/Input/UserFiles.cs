using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Opens the files that a user names.</summary>
public static class UserFiles
{
    /// <summary>How messages refer to a path.</summary>
    public static string NameOf(string path) => path == "-" ? "standard input" : path;

    /// <summary>Opens a file for reading, or standard input for <c>-</c>.</summary>
    /// <exception cref="JabInputException">It cannot be opened.</exception>
    public static Stream Open(string path)
    {
        if (path == "-")
        {
            return Console.OpenStandardInput();
        }

        try
        {
            // Spreadsheet programs keep their files open for writing.
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception problem) when (problem is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new JabInputException(
                InputFault.InvalidInput,
                problem switch
                {
                    _ when Directory.Exists(path) => $"{path} is a folder; name a file in it.",
                    FileNotFoundException =>
                        $"{path}: no such file.{Spelling.Suggestion(Path.GetFileName(path), Neighbours(path))}",
                    DirectoryNotFoundException => $"{path}: no such file or folder.",
                    UnauthorizedAccessException => $"{path}: you have no permission to read it.",
                    ArgumentException => $"'{path}' is not a file name.",
                    _ => $"{path} cannot be read: {problem.Message}",
                }
            );
        }
    }

    /// <summary>Refuses a list that cannot be one file or the independent runs of a process.</summary>
    internal static void CheckAsChains(IReadOnlyList<string> paths)
    {
        if (paths.Count is 0 or > DataSet.MaxChains)
        {
            throw new JabInputException(InputFault.OverLimit, $"Name 1 to {DataSet.MaxChains:N0} files, not {paths.Count:N0}.");
        }

        var seen = new HashSet<string>();
        if (paths.Count > 1 && paths.FirstOrDefault(path => !seen.Add(File.Exists(path) ? Target(path) : path)) is string again)
        {
            throw new JabInputException(
                InputFault.ConflictingOptions,
                $"{NameOf(again)} is named twice. Several files are read as independent runs, so name each once."
            );
        }
    }

    private static string Target(string path) =>
        File.ResolveLinkTarget(Path.GetFullPath(path), returnFinalTarget: true)?.FullName ?? Path.GetFullPath(path);

    private static IEnumerable<string> Neighbours(string path) =>
        Directory
            .EnumerateFiles(Path.GetDirectoryName(Path.GetFullPath(path))!, "*", new EnumerationOptions())
            .Take(2000)
            .Select(file => Path.GetFileName(file));
}
