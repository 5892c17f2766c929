using System.Diagnostics;
using System.Runtime.CompilerServices;
using JabCluster.Reports;
using JabCluster.Statistics;
using Spectre.Console;

namespace JabCluster.Cli;

/// <summary>One line of progress on standard error, only on a terminal, erased on disposal. A quick job never shows it.</summary>
internal sealed class ProgressBar : IDisposable
{
    private const int Cells = 20;
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(200);

    private readonly Lock _gate = new();
    private bool _enabled = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
    private long _shown = Stopwatch.GetTimestamp();
    private Line? _line;

    /// <summary>Whether <see cref="Show"/> would draw now; ask first where progress is costly to compute.</summary>
    public bool IsDue => _enabled && Stopwatch.GetElapsedTime(_shown) >= Interval;

    public void Show(JobProgress progress)
    {
        lock (_gate)
        {
            if (IsDue)
            {
                _shown = Stopwatch.GetTimestamp();
                (_line ??= new Line()).Draw(progress);
            }
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            _enabled = false;
            _line?.Erase();
            _line = null;
        }
    }

    // A class of its own, so that Spectre.Console is loaded only once there is something to draw.
    private sealed class Line
    {
        private readonly IAnsiConsole _console = AnsiConsole.Create(
            new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) }
        );
        private JobProgress? _phaseStart;
        private long _phaseStarted;
        private int _length;

        public void Draw(JobProgress progress)
        {
            double share = progress.Total > 0 ? Math.Clamp((double)progress.Done / progress.Total, 0, 1) : 0;
            string text = Output.Printable(
                $" {Math.Floor(share * 100), 3}% {progress.Phase} {Figures.Count(progress.Done)} of "
                    + $"{Figures.Count(progress.Total)}{TimeLeft(progress)}{Running(progress)}"
            );
            int room = Math.Max(0, _console.Profile.Width - Cells - 1);
            text = text.PadRight(Math.Max(0, _length - Cells));
            text = text[..Math.Min(text.Length, room)];
            int filled = (int)(share * Cells);
            Console.Error.Write('\r');
            _console.Markup($"[blue]{new string('━', filled)}[/][grey]{new string('─', Cells - filled)}[/]");
            Console.Error.Write(text);
            _length = Cells + text.Length;
        }

        // Two more columns cover the ^C that a terminal echoes.
        [MethodImpl(MethodImplOptions.NoInlining)]
        public void Erase() => Console.Error.Write($"\r{new string(' ', Math.Min(_length + 2, _console.Profile.Width))}\r");

        private static string Running(JobProgress progress) =>
            progress.Estimates is [{ Value: not null } first, ..] ? $", {first.Target} {Figures.Rounded(first.Value, 4)}" : "";

        private string TimeLeft(JobProgress progress)
        {
            if (_phaseStart?.Phase != progress.Phase || progress.Done < _phaseStart.Done)
            {
                (_phaseStart, _phaseStarted) = (progress, Stopwatch.GetTimestamp());
            }

            if (progress.Done == _phaseStart.Done)
            {
                return "";
            }

            double seconds =
                Stopwatch.GetElapsedTime(_phaseStarted).TotalSeconds
                * (progress.Total - progress.Done)
                / (progress.Done - _phaseStart.Done);
            return ", phase ends in "
                + seconds switch
                {
                    < 90 => $"{Math.Ceiling(seconds)} s",
                    < 90 * 60 => $"{Math.Round(seconds / 60)} min",
                    _ => $"{seconds / 3600:N1} h",
                };
        }
    }
}
