using System.Reflection;

namespace JabCluster.Shipping.Tests;

/// <summary>What the project file recorded when these tests were built.</summary>
internal static class Build
{
    public static string Version => Recorded(nameof(Version));

    public static string CompilerServer => Recorded(nameof(CompilerServer));

    private static string Recorded(string key) =>
        typeof(Build).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(fact => fact.Key == key).Value!;
}
