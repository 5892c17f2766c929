using System.Buffers;
using System.Diagnostics;
using System.Text;

namespace JabCluster.Statistics;

/// <summary>One running copy of a program, which answers a line with a line.</summary>
internal sealed class Child : IDisposable
{
    private const int KeptErrorLength = 1000;
    private const int ReadSize = 1 << 16;
    private static readonly TimeSpan LastWords = TimeSpan.FromSeconds(2);

    private readonly Process _process;
    private readonly StringBuilder _errors = new();
    private readonly Task _readingErrors;
    private readonly ArrayBufferWriter<byte> _line = new();

    public Child(ProgramCommand command)
    {
        _process = Process.Start(command.StartInfo())!;
        ChildReaper.Adopt(_process);
        _readingErrors = KeepErrorsAsync(command.Echo);
    }

    public long LastUsed { get; private set; }

    /// <returns>The answer, which is valid until the next call.</returns>
    /// <exception cref="FormatException">The program did not keep to the protocol; the message says how.</exception>
    public async Task<ReadOnlyMemory<byte>> CallAsync(ReadOnlyMemory<byte> line, int mostBytes, CancellationToken cancellation)
    {
        try
        {
            await _process.StandardInput.BaseStream.WriteAsync(line, cancellation).ConfigureAwait(false);
            await _process.StandardInput.BaseStream.FlushAsync(cancellation).ConfigureAwait(false);
        }
        catch (IOException)
        {
            throw Ended();
        }

        _line.ResetWrittenCount();
        while (true)
        {
            Memory<byte> room = _line.GetMemory(ReadSize);
            int read = await _process.StandardOutput.BaseStream.ReadAsync(room, cancellation).ConfigureAwait(false);
            int end = read > 0 ? room.Span[..read].IndexOf((byte)'\n') : throw Ended();
            _line.Advance(end < 0 ? read : end);
            if (_line.WrittenCount > mostBytes)
            {
                throw new FormatException($"gave an answer of more than the limit of {mostBytes >> 20} MB.");
            }

            if (end >= 0)
            {
                LastUsed = Stopwatch.GetTimestamp();
                HasSaidMore = end + 1 < read;
                return _line.WrittenMemory;
            }
        }
    }

    /// <summary>Whether more followed the last answer, which the next call would take for its own.</summary>
    public bool HasSaidMore { get; private set; }

    /// <summary>Ends it, and gives the end of its error output.</summary>
    public string End()
    {
        ChildReaper.End(_process);
        _readingErrors.Wait(LastWords);
        lock (_errors)
        {
            return _errors.ToString().Trim();
        }
    }

    public void Dispose()
    {
        ChildReaper.End(_process);
        _process.StandardInput.BaseStream.Dispose();
        _process.StandardOutput.Dispose();
        _process.StandardError.Dispose();
        _process.Dispose();
    }

    private FormatException Ended() =>
        new(
            _process.WaitForExit(LastWords)
                ? FormattableString.Invariant($"ended with status {_process.ExitCode} before it answered.")
                : "closed its input or output before it answered."
        );

    private async Task KeepErrorsAsync(TextWriter? echo)
    {
        char[] text = new char[4096];
        try
        {
            while (await _process.StandardError.ReadAsync(text).ConfigureAwait(false) is > 0 and int length)
            {
                lock (_errors)
                {
                    echo?.Write(text, 0, length);
                    _errors.Append(text, 0, length).Remove(0, Math.Max(0, _errors.Length - KeptErrorLength));
                }
            }
        }
        catch (Exception problem) when (problem is IOException or ObjectDisposedException or OperationCanceledException)
        {
            // The child was disposed.
        }
    }
}
