namespace JabCluster.Shipping.Tests;

internal static class Folders
{
    /// <summary>Copies a file, making the folders above it.</summary>
    public static void CopyFile(string from, string to)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(to)!);
        File.Copy(from, to, overwrite: true);
    }

    /// <param name="from">The folder to copy.</param>
    /// <param name="to">The copy.</param>
    /// <param name="wanted">Chooses files by their path within the folder. Default: all.</param>
    public static void Copy(string from, string to, Func<string, bool>? wanted = null)
    {
        foreach (
            string file in Directory
                .GetFiles(from, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(from, file))
                .Where(wanted ?? (_ => true))
        )
        {
            CopyFile(Path.Combine(from, file), Path.Combine(to, file));
        }
    }
}
