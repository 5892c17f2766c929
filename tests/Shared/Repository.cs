using System.Globalization;

namespace JabCluster.Tests;

/// <summary>Files of the checkout that the tests were built from.</summary>
internal static class Repository
{
    public static string Root { get; } = FindRoot();

    public static string DataFile(string name) => Path.Combine(Root, "data", name);

    /// <summary>One column of a clean file under data/, read without the product's reader.</summary>
    public static double[] Column(string file, string column)
    {
        string[] lines = File.ReadAllLines(DataFile(file));
        int position = Array.IndexOf(lines[0].Split(','), column);
        return [.. lines.Skip(1).Select(line => double.Parse(line.Split(',')[position], CultureInfo.InvariantCulture))];
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Cluster.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The tests must run inside the checkout.");
        }

        return folder.FullName;
    }
}
