using System.CommandLine;
using System.Text.Json;
using JabCluster.Input;
using JabCluster.Reports;
using JabCluster.Statistics;
using JabCluster.Statistics.Campaigns;

namespace JabCluster.Cli;

/// <summary><c>jab campaign</c>.</summary>
internal sealed class CampaignCommand : JabCommand
{
    private readonly Argument<string> _file = new("SPEC")
    {
        Description = "A JSON file of models, sizes and analyses, or - for standard input.",
    };
    private readonly Option<bool> _dryRun;
    private readonly Option<string> _out;
    private readonly Option<bool> _eachRun;
    private readonly Option<string> _seed;
    private readonly Option<string> _cell;
    private readonly Option<string> _run;
    private readonly Option<string> _saveData;
    private readonly JobOptions _job;

    public CampaignCommand()
        : base(
            "campaign",
            "A simulation study: every analysis on many data sets of every model and size, with Monte Carlo errors."
        )
    {
        Arguments.Add(_file);
        _dryRun = this.AddFlag("--dry-run", "Check the file, list its cells and estimate the time.");
        _out = this.AddValue(
            "--out",
            "DIR",
            "Keep a checkpoint there, so that the same command continues after any stop, "
                + "and write the result there in every form."
        );
        _eachRun = this.AddFlag("--each-run", "With --out: also write every run's numbers to runs.csv.");
        _seed = this.AddValue("--seed", "S", "Use this seed in place of the file's.");
        _cell = this.AddValue("--cell", "N", "With --run: do only one run of this cell, and show its whole result.");
        _run = this.AddValue("--run", "N", "With --cell: the run's number, from 1.");
        _saveData = this.AddValue("--save-data", "FILE.csv", "With --cell and --run: write that run's data set.");
        _job = new JobOptions(this);
    }

    public override IReadOnlyList<string> Examples { get; } =
    [
        "jab campaign campaigns/example.json",
        "jab campaign campaigns/coverage.json --dry-run",
        "jab campaign campaigns/coverage.json --out coverage",
        "jab campaign campaigns/example.json --cell 2 --run 17 --save-data run17.csv",
    ];

    protected override int Execute(ParseResult parsed, CancellationToken cancellation)
    {
        string path = parsed.GetRequiredValue(_file),
            source = UserFiles.NameOf(path);
        Check(parsed, path);
        CampaignRequest request = Interruption.Abandonable(() => Read(path), cancellation);
        request = request with { Seed = parsed.Count(_seed) ?? request.Seed };
        StatisticRegistry? own = _job.OwnCode.Load(parsed, echo: parsed.GetValue(_cell) is null ? null : Console.Error);
        Campaign Validated() => OneRun.Traced(() => new Campaign(request, own), cancellation);
        if (parsed.GetValue(_dryRun))
        {
            ShowPlan(parsed, Validated());
            return ExitStatus.Done;
        }

        if (parsed.SmallCount(_cell) is int cell)
        {
            return RunOne(parsed, Validated(), cell, parsed.Count(_run)!.Value, cancellation);
        }

        // A server validates for itself, since it may know statistics that this command does not.
        Campaign? campaign = _job.IsRemote(parsed) ? null : Validated();
        string? place = parsed.GetValue(_out);
        using CampaignFolder? folder = place is null ? null : CampaignFolder.Open(place, request, parsed.GetValue(_eachRun));
        if (campaign is null)
        {
            return _job.Run(parsed, request, null, source, cancellation, result => folder?.WriteResult((CampaignResult)result));
        }

        var local = new LocalCampaign(campaign, folder, parsed.GetValue(_eachRun));
        if (folder?.Checkpoint is not null)
        {
            Output.Error($"continuing from {local.RunsDone} in {place}.");
        }

        CampaignResult result = local.Run(_job.Threads(parsed), cancellation);
        _job.Results.Show(parsed, request, result, null, source);
        if (!local.IsFinished)
        {
            string advice = place is null
                ? "With --out DIR a campaign can be continued."
                : $"They are kept in {place}; the same command continues.";
            Output.Error($"interrupted after {local.RunsDone}. {advice}");
            return ExitStatus.Interrupted;
        }

        folder?.WriteResult(result);
        return ExitStatus.Done;
    }

    private static CampaignRequest Read(string path)
    {
        using Stream content = UserFiles.Open(path);
        return CampaignRequest.Parse(TextDecoder.ReadAllText(content, UserFiles.NameOf(path)));
    }

    private static void Refuse(bool isWrong, string message)
    {
        if (isWrong)
        {
            throw new JabInputException(message);
        }
    }

    private void Check(ParseResult parsed, string path)
    {
        bool isOneRun = parsed.GetValue(_cell) is not null,
            hasFolder = parsed.GetValue(_out) is not null;
        Refuse(isOneRun != (parsed.GetValue(_run) is not null), "--cell and --run go together. --dry-run lists the cells.");
        Refuse(
            !isOneRun && parsed.GetValue(_saveData) is not null,
            "--save-data writes one run's data set, so it needs --cell and --run."
        );
        Refuse(
            isOneRun && (hasFolder || _job.Results.WritesTables(parsed)),
            "--out, --markdown and --latex are for a whole campaign, not for one run."
        );
        Refuse(parsed.GetValue(_eachRun) && !hasFolder, "--each-run writes runs.csv into a folder, so it needs --out DIR.");
        Refuse(
            parsed.GetValue(_eachRun) && _job.IsRemote(parsed),
            "A cluster keeps only the measures, so --each-run cannot go with --cluster. "
                + "Any one run can be had with --cell and --run."
        );
        Refuse(
            hasFolder && _job.Detaches(parsed),
            "--detach returns before there is a result to write to --out. Fetch it later with 'jab jobs result'."
        );
        OutputFile.Check(_saveData.Name, parsed.GetValue(_saveData), path, ".csv");
        _job.Check(parsed, path);
    }

    private void ShowPlan(ParseResult parsed, Campaign campaign)
    {
        if (_job.Results.IsJson(parsed))
        {
            var plan = new
            {
                SchemaVersion = 1,
                Runs = campaign.Cells.Sum(cell => cell.Runs),
                campaign.EstimatedSeconds,
                campaign.Cells,
            };
            Output.Verbatim(JsonSerializer.Serialize(plan, JabJson.Options) + "\n");
        }
        else
        {
            CampaignPrinter.PrintPlan(campaign, _job.Threads(parsed));
        }
    }

    private int RunOne(ParseResult parsed, Campaign campaign, int cell, long run, CancellationToken cancellation)
    {
        (DataSet data, AnalysisRequest request) = OneRun.Traced(() => campaign.Regenerate(cell, run), cancellation);
        if (parsed.GetValue(_saveData) is string file)
        {
            // Written first, since the run of most interest is one that fails.
            OneRun.SaveData(file, data);
            if (request is not ProcedureRequest)
            {
                AnalysisRequest named = request with
                {
                    Columns = request.Columns ?? [.. data.Columns.Select(column => column.Name)],
                };
                Output.Error($"this run is: {CommandText.Of(named, file, [])}");
            }
        }

        if (
            OneRun.Traced(() => campaign.CallProcedure(cell, data, request, cancellation), cancellation) is ProcedureAnswer answer
        )
        {
            OneRun.Print(answer);
            return ExitStatus.Done;
        }

        return _job.Run(parsed, request, data, $"run {run} of cell {cell}", cancellation);
    }
}
