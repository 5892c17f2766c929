namespace JabCluster.Soak;

/// <summary>The timeline of a run and its failed checks, on the console and in a file beside the silos' logs.</summary>
internal sealed class Journal(string folder) : IDisposable
{
    // One fault can fail the same check for a thousand jobs.
    private const int FailuresShown = 20;

    private readonly StreamWriter _file = new(Path.Combine(folder, "timeline.log")) { AutoFlush = true };
    private readonly Lock _writing = new();
    private int _failures;

    public string Folder => folder;

    public int Failures => _failures;

    public void Print(string text)
    {
        Console.WriteLine(text);
        Write(text);
    }

    /// <summary>An event, with the time as the silos log it.</summary>
    public void Note(string text) => Print(Stamped(text));

    /// <summary>An event for the file alone.</summary>
    public void Detail(string text) => Write(Stamped(text));

    public void Check(bool holds, string otherwise)
    {
        if (!holds)
        {
            Fail(otherwise);
        }
    }

    public void Fail(string reason)
    {
        Action<string> report = Interlocked.Increment(ref _failures) <= FailuresShown ? Note : Detail;
        report($"FAILED: {reason}");
    }

    public void Dispose() => _file.Dispose();

    private static string Stamped(string text) => $"{DateTime.UtcNow:HH:mm:ss.fff} {text}";

    private void Write(string line)
    {
        lock (_writing)
        {
            _file.WriteLine(line);
        }
    }
}
