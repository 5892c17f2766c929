using System.Collections.Concurrent;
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
        var outcomes = new ConcurrentQueue<Outcome>();

        // A case that hangs cannot be stopped, so the cases have a thread that can be left behind.
        var worker = new Thread(() => Array.ForEach(seeds, seed => outcomes.Enqueue(Attempt(parse, seed, mutator.Make(seed)))))
        {
            IsBackground = true,
        };
        worker.Start();
        string Input(int seed) => Show(mutator.Make(seed), isText);
        for (int done = 0; !worker.Join(TimeCap); done = outcomes.Count)
        {
            if (outcomes.Count == done)
            {
                Assert.Fail($"Seed {seeds[done]}: still running after {TimeCap.TotalSeconds} s.\n{Input(seeds[done])}");
            }
        }

        string[] faults =
        [
            .. outcomes
                .Where(outcome => outcome.Fault is not null)
                .DistinctBy(outcome => outcome.Fault)
                .Select(first => $"Seed {first.Seed}: {first.Fault}\n{first.Detail}\n{Input(first.Seed)}"),
        ];
        string counts =
            $"{seeds.Length} cases: {outcomes.Count(outcome => outcome is { Fault: null, IsRefused: false })} results, "
            + $"{outcomes.Count(outcome => outcome.IsRefused)} refusals, {faults.Length} kinds of fault.";
        TestContext.Current.TestOutputHelper?.WriteLine(counts);
        Assert.True(faults.Length == 0, string.Join("\n\n", faults.Prepend(counts)));
    }

    private Outcome Attempt(Action<byte[]> parse, int seed, byte[] input)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        Exception? thrown = Record.Exception(() => parse(input));
        long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        if (allocated > MemoryCap)
        {
            return new(
                seed,
                Fault: $"Too much memory, then {thrown?.GetType().Name ?? "a result"}",
                Detail: $"{allocated:N0} bytes."
            );
        }

        return thrown is null || IsRefusal(thrown)
            ? new(seed, IsRefused: thrown is not null)
            : new(seed, Fault: KindOf(thrown), Detail: string.Concat(thrown.Message.Take(MostShownBytes)));
    }

    private sealed record Outcome(int Seed, bool IsRefused = false, string? Fault = null, string? Detail = null);
}
