using System.Reflection;
using System.Runtime.Loader;
using System.Security.Cryptography;
using System.Text.Json;

namespace JabCluster.Statistics;

/// <summary>
/// A user's assembly with the libraries beside it. It shares this product's own assemblies, so that types agree.
/// </summary>
internal sealed class Plugin(string path) : AssemblyLoadContext(Path.GetFileName(path))
{
    private readonly AssemblyDependencyResolver _resolver = new(path);

    /// <summary>
    /// One of each public class that is a generator, a procedure or a statistic, named by its class in kebab case.
    /// </summary>
    /// <exception cref="JabInputException">The file cannot be loaded, or has no such class.</exception>
    public static (string Name, object Code, string Fingerprint)[] Open(string file, Func<Type, bool> isWanted)
    {
        if (!File.Exists(file))
        {
            throw new JabInputException(InputFault.UnknownName, $"There is no plug-in '{file}'. Give the path of a built .dll.");
        }

        try
        {
            var plugin = new Plugin(Path.GetFullPath(file));
            Assembly main = plugin.LoadFromAssemblyPath(Path.GetFullPath(file));
            Type[] types = [.. main.GetExportedTypes().Where(type => !type.IsAbstract && isWanted(type))];
            Assembly[] code = [.. plugin.WithLibraries(main, [])];
            return types.Length > 0
                ? Array.ConvertAll(types, type =>
                    (JsonNamingPolicy.KebabCaseLower.ConvertName(type.Name), Activator.CreateInstance(type)!, FingerprintOf(code))
                )
                : throw new JabInputException(
                    InputFault.UnknownName,
                    $"The plug-in '{file}' has no public class that is an IGenerator, an IProcedure or a CustomStatistic."
                );
        }
        catch (Exception problem) when (problem is not (JabInputException or OutOfMemoryException))
        {
            throw new JabInputException(
                InputFault.Malformed,
                $"The plug-in '{file}' cannot be loaded: {problem.GetBaseException().Message.Trim()} It must be built for "
                    + $".NET 10, and each class needs a constructor without parameters."
            );
        }
    }

    /// <summary>The compiler derives a module's id from its contents.</summary>
    public static string FingerprintOf(IEnumerable<Assembly> code) =>
        Convert.ToHexStringLower(
            SHA256.HashData([.. code.SelectMany(part => part.ManifestModule.ModuleVersionId.ToByteArray())])
        );

    protected override Assembly? Load(AssemblyName assemblyName) =>
        OwnPathOf(assemblyName) is string found ? LoadFromAssemblyPath(found) : null;

    protected override nint LoadUnmanagedDll(string unmanagedDllName) =>
        _resolver.ResolveUnmanagedDllToPath(unmanagedDllName) is string found ? LoadUnmanagedDllFromPath(found) : 0;

    private string? OwnPathOf(AssemblyName name) =>
        name.Name == typeof(Plugin).Assembly.GetName().Name ? null : _resolver.ResolveAssemblyToPath(name);

    private IEnumerable<Assembly> WithLibraries(Assembly assembly, HashSet<string> seen) =>
        [
            assembly,
            .. assembly
                .GetReferencedAssemblies()
                .Where(name => OwnPathOf(name) is string found && seen.Add(found))
                .SelectMany(name => WithLibraries(LoadFromAssemblyName(name), seen)),
        ];
}
