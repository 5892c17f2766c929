using System.ComponentModel;
using System.Diagnostics;
using System.Text.Json;

namespace JabCluster.Statistics;

/// <summary>An outside program. Each thread that calls it takes an idle child, or starts one.</summary>
internal sealed class ProgramPart(string name, ProgramCommand command) : OwnPart(name, command.Fingerprint())
{
    private const int MostDataBytes = 128 << 20;
    private const int MostAnswerBytes = 1 << 20;
    private const int MostReasonLength = 1000;
    private static readonly TimeSpan IdleLife = TimeSpan.FromMinutes(1);

    private readonly List<Child> _idle = [];
    private bool _isRetiring;

    public override bool Generates => true;

    public override bool Analyses => true;

    /// <summary>Mixes 31 bits one to one, so that no two runs of a cell share a seed.</summary>
    public static int SeedOf(long key, long run)
    {
        uint seed = (uint)(key + run) & int.MaxValue;
        seed = ((seed ^ (seed >> 16)) * 0x2C1B3C6D) & int.MaxValue;
        seed = ((seed ^ (seed >> 13)) * 0x297A2D39) & int.MaxValue;
        return (int)(seed ^ (seed >> 15));
    }

    public override double? DeclaredSeconds(int n, bool asGenerator) => null;

    public override DataSet Generate(int n, JsonElement parameters, long key, long run, CancellationToken cancellation)
    {
        ReadOnlyMemory<byte> line = LineProtocol.ForGenerator(n, SeedOf(key, run), parameters);
        return new DataSet(Call(line, MostDataBytes, LineProtocol.ColumnsOf, cancellation));
    }

    public override ProcedureAnswer Analyse(DataSet data, JsonElement parameters, long seed, CancellationToken cancellation) =>
        Call(LineProtocol.ForProcedure(data, SeedOf(seed, 0), parameters), MostAnswerBytes, LineProtocol.AnswerOf, cancellation);

    public void EndIdleChildren()
    {
        while (TakeIdle() is Child child)
        {
            child.Dispose();
        }
    }

    /// <summary>
    /// A call that goes wrong is made again on a new child. So a child that someone killed changes no result, and the reason
    /// for a failure does not depend on which calls a child had before.
    /// </summary>
    private T Call<T>(ReadOnlyMemory<byte> line, int mostBytes, Func<JsonElement, T> read, CancellationToken cancellation)
    {
        for (bool isRepeat = false; ; isRepeat = true)
        {
            Child child = (isRepeat ? null : TakeIdle()) ?? Start();
            bool isSound = false;
            try
            {
                using JsonDocument answer = Exchange(child, line, mostBytes, cancellation);
                string? error = LineProtocol.ErrorOf(answer.RootElement);
                T? value = error is null ? read(answer.RootElement) : default;
                isSound = true;
                return value ?? throw Failure($"failed: {error![..Math.Min(error!.Length, MostReasonLength)]}");
            }
            catch (Exception fault) when (fault is FormatException or InvalidOperationException)
            {
                cancellation.ThrowIfCancellationRequested();
                if (isRepeat)
                {
                    string reason = fault is FormatException ? fault.Message : "answered with text that is not UTF-8.";
                    throw Failure(child.End() is [_, ..] errors ? $"{reason} Its error output ends: {errors}" : reason);
                }
            }
            finally
            {
                Release(child, isSound);
            }
        }
    }

    private JsonDocument Exchange(Child child, ReadOnlyMemory<byte> line, int mostBytes, CancellationToken cancellation)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        patience.CancelAfter(TimeSpan.FromSeconds(command.Seconds));
        ReadOnlyMemory<byte> answer;
        try
        {
            answer = child.CallAsync(line, mostBytes, patience.Token).WaitAsync(patience.Token).GetAwaiter().GetResult();
        }
        catch (OperationCanceledException) when (!cancellation.IsCancellationRequested)
        {
            throw new FormatException(
                FormattableString.Invariant(
                    $"did not answer within {command.Seconds} s. It must end each answer with a new line, and flush."
                )
            );
        }

        JsonDocument parsed = LineProtocol.Parse(answer);
        return child.HasSaidMore ? throw new FormatException("answered one line with several.") : parsed;
    }

    /// <exception cref="IOException">It cannot be started, which is no fault of one run.</exception>
    private Child Start()
    {
        if (command.Fingerprint() != Fingerprint)
        {
            throw new IOException(
                $"The files of the program '{Name}' have changed since it was registered. Undo that, or start again."
            );
        }

        try
        {
            return new Child(command);
        }
        catch (Win32Exception problem)
        {
            throw new IOException($"The program '{Name}' cannot be started. {problem.Message}", problem);
        }
    }

    private Child? TakeIdle()
    {
        lock (_idle)
        {
            Child? latest = _idle.LastOrDefault();
            _idle.Remove(latest!);
            return latest;
        }
    }

    private void Release(Child child, bool isSound)
    {
        if (!isSound)
        {
            child.Dispose();
            return;
        }

        lock (_idle)
        {
            _idle.Add(child);
            if (!_isRetiring)
            {
                _isRetiring = true;
                _ = RetireIdleAsync();
            }
        }
    }

    private async Task RetireIdleAsync()
    {
        for (bool anyAreLeft = true; anyAreLeft; )
        {
            await Task.Delay(IdleLife).ConfigureAwait(false);
            List<Child> stale;
            lock (_idle)
            {
                stale = _idle.FindAll(child => Stopwatch.GetElapsedTime(child.LastUsed) > IdleLife);
                _idle.RemoveAll(stale.Contains);
                _isRetiring = anyAreLeft = _idle.Count > 0;
            }

            stale.ForEach(child => child.Dispose());
        }
    }
}
