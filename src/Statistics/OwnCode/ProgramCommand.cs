using System.Collections;
using System.Diagnostics;
using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace JabCluster.Statistics;

/// <summary>How an outside program is started. No shell is involved, so a word means only itself.</summary>
/// <param name="Words">The program and its arguments.</param>
/// <param name="Seconds">The longest that one call may take.</param>
internal sealed partial record ProgramCommand(string[] Words, double Seconds)
{
    public const double DefaultSeconds = 300;
    private const double MostSeconds = 86_400;

    // What interpreters need to find themselves and their libraries.
    private static readonly string[] Harmless =
    [
        "PATH",
        "HOME",
        "LANG",
        "LC_ALL",
        "TZ",
        "TMPDIR",
        "TEMP",
        "TMP",
        "SYSTEMROOT",
        "USERPROFILE",
        "LD_LIBRARY_PATH",
        "PYTHONPATH",
        "VIRTUAL_ENV",
        "R_HOME",
        "R_LIBS",
        "R_LIBS_USER",
        "R_LIBS_SITE",
    ];

    /// <summary>On a server: the variables that it gets beside a few harmless ones. Null passes on this process's own.</summary>
    public IReadOnlyDictionary<string, string>? OnlyVariables { get; init; }

    /// <summary>Gets all of its error output, for someone who is debugging it.</summary>
    public TextWriter? Echo { get; init; }

    /// <summary>Parts the text at spaces. Single or double quotes keep a word together.</summary>
    /// <exception cref="JabInputException">It is empty, has an open quote, or names no program.</exception>
    public static ProgramCommand Parse(string text, double seconds)
    {
        if (seconds is not (> 0 and <= MostSeconds))
        {
            throw new JabInputException(
                InputFault.OutOfRange,
                $"A program's time limit must be above 0 and at most {MostSeconds:N0} s."
            );
        }

        if (Word().Replace(text, "").Trim().Length > 0 || string.IsNullOrWhiteSpace(text))
        {
            throw new JabInputException(
                InputFault.Malformed,
                $"The command '{text}' is empty or has a quote that is not closed."
            );
        }

        string[] words = [.. Word().Matches(text).Select(word => string.Concat(word.Groups["part"].Captures))];
        return Executables(words[0]).Any(File.Exists)
            ? new ProgramCommand(words, seconds)
            : throw new JabInputException(
                InputFault.UnknownName,
                $"There is no program '{words[0]}' on the path. A script needs its interpreter, as in 'python3 model.py'."
            );
    }

    /// <summary>
    /// A hash of the words, in which a file counts by its contents, so that its place may differ between machines.
    /// </summary>
    public string Fingerprint()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (string word in Words)
        {
            using Stream content = File.Exists(word) ? File.OpenRead(word) : new MemoryStream(Encoding.UTF8.GetBytes(word));
            hash.AppendData(SHA256.HashData(content));
        }

        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }

    public ProcessStartInfo StartInfo()
    {
        var start = new ProcessStartInfo(Executables(Words[0]).FirstOrDefault(File.Exists) ?? Words[0], Words[1..])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardErrorEncoding = Encoding.UTF8,
        };
        start.Environment.Clear();
        foreach (DictionaryEntry variable in Environment.GetEnvironmentVariables())
        {
            if (IsPassedOn((string)variable.Key))
            {
                start.Environment[(string)variable.Key] = (string?)variable.Value;
            }
        }

        foreach ((string name, string value) in OnlyVariables ?? new Dictionary<string, string>())
        {
            start.Environment[name] = value;
        }

        // There is a child for each core already.
        start.Environment.TryAdd("OMP_NUM_THREADS", "1");
        return start;
    }

    private static IEnumerable<string> Executables(string program)
    {
        string[] folders =
            Path.GetFileName(program) == program
                ? Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? []
                : [""];
        string[] endings = OperatingSystem.IsWindows() ? [".exe", ""] : [""];
        return folders.SelectMany(folder =>
            endings.Select(ending => Path.GetFullPath(Path.Combine(folder, program + ending), Environment.CurrentDirectory))
        );
    }

    [GeneratedRegex("""(?:"(?<part>[^"]*)"|'(?<part>[^']*)'|(?<part>[^\s"']+))+""")]
    private static partial Regex Word();

    private bool IsPassedOn(string variable) =>
        OnlyVariables is null
            ? variable != "JAB_API_KEY" && !variable.StartsWith("Jab__", StringComparison.OrdinalIgnoreCase)
            : Harmless.Contains(variable, StringComparer.OrdinalIgnoreCase);
}
