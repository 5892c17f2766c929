using System.Globalization;
using System.Text;

namespace JabCluster.Tests;

/// <summary>
/// Feeds a parser damaged inputs. Each must end in a result or a refusal, within caps on time and memory.
/// <c>JAB_FUZZ_FACTOR=100</c> runs a hundred times the cases, and <c>JAB_FUZZ_SEED=N</c> only the one that a failure names.
/// </summary>
internal sealed class Fuzzer
{
    private const int MostShownBytes = 1_500;

    /// <summary>How many inputs to try in an ordinary run of the tests.</summary>
    public int Cases { get; init; } = 1_000;

    /// <summary>Words that mean something to the parser.</summary>
    public IReadOnlyList<string> Tokens { get; init; } = [];

    /// <summary>Which exceptions are a proper refusal. Any other is a fault.</summary>
    public required Func<Exception, bool> IsRefusal { get; init; }

    /// <summary>For one case. It is generous, since it is there to catch a hang and the machine may be busy.</summary>
    public TimeSpan TimeCap { get; init; } = TimeSpan.FromSeconds(20);

    /// <summary>What one case may allocate on its own thread, in all.</summary>
    public long MemoryCap { get; init; } = 256 << 20;

    /// <summary>For a parser of strings. Bytes that a change leaves invalid become U+FFFD.</summary>
    public void OnText(IEnumerable<string> samples, Action<string> parse) =>
        Run([.. samples.Select(Encoding.UTF8.GetBytes)], isText: true, input => parse(Encoding.UTF8.GetString(input)));

    /// <summary>For a parser of text that decodes the bytes itself.</summary>
    public void OnEncodedText(IEnumerable<byte[]> samples, Action<byte[]> parse) => Run([.. samples], isText: true, parse);

    public void OnBytes(IEnumerable<byte[]> samples, Action<byte[]> parse) => Run([.. samples], isText: false, parse);

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;

    private static string Show(byte[] input, bool isText)
    {
        byte[] start = input[..Math.Min(input.Length, MostShownBytes)];
        return $"{input.Length} bytes: {(isText ? Encoding.UTF8.GetString(start) : Convert.ToBase64String(start))}";
    }

    /// <summary>The exception's type and the nearest of our own frames, so that one fault is reported once.</summary>
    private static string KindOf(Exception fault)
    {
        string? frame = fault
            .StackTrace?.Split('\n')
            .FirstOrDefault(line => line.Contains("JabCluster", StringComparison.Ordinal));
        return $"{fault.GetType().Name} {frame?.Trim()}";
    }

    private void Run(byte[][] samples, bool isText, Action<byte[]> parse)
    {
        // Damage to a sample that is refused anyway would prove nothing.
        Assert.All(samples, parse);

        var mutator = new Mutator(samples, Tokens, isText);
        int[] seeds = Setting("JAB_FUZZ_SEED") is int only
            ? [only]
            : [.. Enumerable.Range(1, Cases * (Setting("JAB_FUZZ_FACTOR") ?? 1))];
        Dictionary<string, string> faults = [];
        int results = 0;
        int refusals = 0;
        foreach (int seed in seeds)
        {
            byte[] input = mutator.Make(seed);
            void Report(string kind, string detail) =>
                faults.TryAdd(kind, $"Seed {seed}: {kind}\n{detail}\n{Show(input, isText)}");

            if (Attempt(parse, [.. input]) is not Outcome outcome)
            {
                // The thread cannot be stopped, and would slow every later case.
                Report("Too slow", $"Still running after {TimeCap.TotalSeconds} s.");
                break;
            }

            if (outcome.Allocated > MemoryCap)
            {
                Report($"Too much memory, then {outcome.Thrown?.GetType().Name ?? "a result"}", $"{outcome.Allocated:N0} bytes.");
            }
            else if (outcome.Thrown is null)
            {
                results++;
            }
            else if (IsRefusal(outcome.Thrown))
            {
                refusals++;
            }
            else
            {
                Report(KindOf(outcome.Thrown), string.Concat(outcome.Thrown.Message.Take(MostShownBytes)));
            }
        }

        string counts = $"{seeds.Length} cases: {results} results, {refusals} refusals, {faults.Count} kinds of fault.";
        TestContext.Current.TestOutputHelper?.WriteLine(counts);
        Assert.True(faults.Count == 0, string.Join("\n\n", faults.Values.Prepend(counts)));
    }

    /// <returns>Null if the time ran out.</returns>
    private Outcome? Attempt(Action<byte[]> parse, byte[] input)
    {
        Outcome? outcome = null;
        var thread = new Thread(() =>
        {
            Exception? thrown = Record.Exception(() => parse(input));
            outcome = new Outcome(thrown, GC.GetAllocatedBytesForCurrentThread());
        })
        {
            IsBackground = true,
        };
        thread.Start();
        return thread.Join(TimeCap) ? outcome : null;
    }

    private sealed record Outcome(Exception? Thrown, long Allocated);
}
