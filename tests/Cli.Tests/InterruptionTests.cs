using System.Text;

namespace JabCluster.Cli.Tests;

public sealed class InterruptionTests : IDisposable
{
    private readonly Terminal _terminal = new();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Ctrl_C_gives_status_130_while_waiting_for_input_or_computing(bool computing)
    {
        await _terminal.SucceedAsync("mkfifo pipe");

        // A test runner that was started in the background hands down an ignored SIGINT.
        using ChildProcess jab = _terminal.Start("exec env --default-signal=INT jab run pipe --replicates 1e12");

        // Opening a named pipe waits for its reader, so jab is then under way.
        await using FileStream pipe = await Task.Run(() =>
                new FileStream(_terminal.Files.PathOf("pipe"), FileMode.Open, FileAccess.Write, FileShare.ReadWrite)
            )
            .WaitAsync(Eventually.Limit, TestContext.Current.CancellationToken);
        if (computing)
        {
            pipe.Write(Encoding.UTF8.GetBytes(File.ReadAllText(Repository.DataFile("nile.csv"))));
            pipe.Close();
            await Task.Delay(700, TestContext.Current.CancellationToken);
        }

        await jab.SignalAsync("INT");

        Assert.Equal((130, "", "jab: interrupted."), (await jab.ExitAsync(), jab.Output, jab.Errors));
    }

    [Fact]
    public async Task A_terminal_shows_progress()
    {
        using ChildProcess terminal = _terminal.Start(
            $"TERM=xterm exec {Programs.Find("script")} -qec 'stty cols 120; jab run data/nile.csv --replicates 1e12' /dev/null"
        );

        Assert.Matches(@"\d+% \w+ [\d,]+ of [\d,]+", await terminal.LineAsync("%"));
    }

    public void Dispose() => _terminal.Dispose();
}
