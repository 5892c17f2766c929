using System.Collections.Concurrent;
using PuppeteerSharp;

namespace JabCluster.Page.Tests;

/// <summary>Someone at the page, in the Chromium that is on PATH.</summary>
internal sealed class Visitor(IBrowser browser, IPage page) : IAsyncDisposable
{
    private static readonly int Patience = (int)Eventually.Limit.TotalMilliseconds;

    public IPage Page => page;

    /// <summary>Console errors, uncaught exceptions, dialogs, and requests that went anywhere but to the server.</summary>
    public ConcurrentQueue<string> Faults { get; } = [];

    public static async Task<Visitor> OpenAsync(Site site)
    {
        string[] flags =
        [
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-background-networking",
            "--disable-component-update",
            "--disable-sync",
        ];
        IBrowser browser = await Puppeteer.LaunchAsync(
            new LaunchOptions
            {
                ExecutablePath = Programs.Find("chromium"),
                Timeout = Patience,

                // Chromium's sandbox does not start as root.
                Args = Environment.IsPrivilegedProcess ? [.. flags, "--no-sandbox"] : flags,
                DefaultViewport = new ViewPortOptions { Width = 1280, Height = 900 },
            }
        );
        var visitor = new Visitor(browser, await browser.NewPageAsync());
        visitor.Watch(visitor.Page, site.Address.ToString());
        await visitor.Page.GoToAsync(site.Address.ToString());
        return visitor;
    }

    public Task<IElementHandle> SeeAsync(string selector) =>
        page.WaitForSelectorAsync(selector, new WaitForSelectorOptions { Visible = true });

    public async Task<string> TextAsync(string selector) =>
        await (await SeeAsync(selector)).EvaluateFunctionAsync<string>("element => element.textContent");

    public Task UntilAsync(string condition) => page.WaitForExpressionAsync(condition);

    public async Task ClickAsync(string selector) => await (await SeeAsync(selector)).ClickAsync();

    public async Task TypeAsync(string selector, string text) => await (await SeeAsync(selector)).TypeAsync(text);

    public async Task UploadAsync(string path)
    {
        await SeeAsync("#drop");
        await (await page.QuerySelectorAsync("#file")).UploadFileAsync(path);
    }

    /// <summary>
    /// Follows the link to the report, and loads the new tab again so that its console is heard from the start.
    /// </summary>
    public async Task<IPage> OpenReportAsync(Site site)
    {
        string address = await (await SeeAsync("#open-report")).EvaluateFunctionAsync<string>("link => link.href");
        await ClickAsync("#open-report");
        IPage report = await (
            await browser.WaitForTargetAsync(target => target.Url == address, new WaitForOptions { Timeout = Patience })
        ).PageAsync();
        Watch(report, site.Address.ToString());
        await report.WaitForSelectorAsync("pre");
        await report.ReloadAsync();
        return report;
    }

    public ValueTask DisposeAsync() => browser.DisposeAsync();

    private void Watch(IPage tab, string server)
    {
        tab.DefaultTimeout = Patience;
        tab.PageError += (_, error) => Faults.Enqueue(error.Message);
        tab.Console += (_, line) => Note(line.Message.Type is ConsoleType.Error or ConsoleType.Warning, line.Message.Text);
        tab.Request += (_, call) =>
            Note(
                !call.Request.Url.Replace("blob:", "", StringComparison.Ordinal).StartsWith(server, StringComparison.Ordinal)
                    && call.Request.Url != "data:,",
                call.Request.Url
            );
        tab.Dialog += (_, opened) =>
        {
            Faults.Enqueue($"dialog: {opened.Dialog.Message}");
            _ = opened.Dialog.Dismiss();
        };
    }

    private void Note(bool isFault, string what)
    {
        if (isFault)
        {
            Faults.Enqueue(what);
        }
    }
}
