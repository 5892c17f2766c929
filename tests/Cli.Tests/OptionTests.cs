using System.CommandLine;
using System.Text.Json;
using JabCluster.Reports;
using JabCluster.Statistics;

namespace JabCluster.Cli.Tests;

public sealed class OptionTests : IDisposable
{
    private static readonly DataSet Returns = new([
        new("dax", Repository.Column("returns.csv", "dax")),
        new("ftse", Repository.Column("returns.csv", "ftse")),
    ]);

    private static readonly AnalysisRequest[] Requests =
    [
        new RunRequest
        {
            Statistic = "ratio",
            Columns = ["ftse", "dax"],
            Scheme = Scheme.Circular,
            BlockLength = 300,
            Guard = Guard.Absolute,
            Intervals = [IntervalMethod.Studentized, IntervalMethod.Basic],
            Level = 0.9,
            Side = Side.Upper,
            Window = LagWindow.Rectangular,
            Targets = ["cdf:-1", "bias"],
            Jab = JabMethod.Reuse,
            Delete = 7,
            Replicates = 1000,
            Seed = -5,
            PseudoValues = true,
        },
        new RunRequest
        {
            Statistic = "mean(x*lag(x,1))",
            Columns = ["dax"],
            BlockLength = 200,
            DeleteConstant = 0.2,
            Precision = 0.01,
            Replicates = 500,
            MaxReplicates = 1500,
        },
        new VarianceRequest
        {
            Columns = ["dax"],
            Method = VarianceMethod.All,
            BlockLength = 9,
            Taper = Taper.Trapezoid,
            Window = LagWindow.Bartlett,
            Overlap = true,
            ResampleSize = 900,
            Truncate = 1e-4,
            Replicates = 500,
        },
        new VarianceRequest { Columns = ["dax"], Weights = [0.5, 1, 0.5] },
        new VarianceRequest
        {
            Columns = ["dax"],
            Method = VarianceMethod.Influence,
            LagWeights = [1, -0.25],
        },
        new BlockLengthRequest
        {
            Columns = ["ftse"],
            Method = BlockLengthSelector.Nppi,
            Target = "bias",
            Statistic = "variance",
        },
    ];

    private readonly Terminal _terminal = new();

    public static TheoryData<int> RequestNumbers => [.. Enumerable.Range(0, Requests.Length)];

    [Theory]
    [MemberData(nameof(RequestNumbers))]
    public async Task The_command_for_a_request_gives_the_librarys_answer(int number)
    {
        CancellationToken cancellation = TestContext.Current.CancellationToken;
        JobResult expected = Requests[number] switch
        {
            RunRequest run => Jab.Run(Returns, run, cancellation: cancellation),
            VarianceRequest variance => Jab.Variance(Returns, variance, cancellation: cancellation),
            var length => Jab.SelectBlockLength(Returns, (BlockLengthRequest)length, cancellation: cancellation),
        };

        Outcome outcome = await _terminal.SucceedAsync(CommandText.Of(Requests[number], "data/returns.csv", []) + " --json");

        Assert.Equal(JabJson.Write(expected), JabJson.Write(JabJson.ReadResult(outcome.Output) with { Execution = null }));
    }

    [Fact]
    public void Every_property_of_a_request_is_an_option()
    {
        (Command, JobRequest)[] pairs =
        [
            (new RunCommand(), new RunRequest()),
            (new VarianceCommand(), new VarianceRequest()),
            (new BlockLengthCommand(), new BlockLengthRequest()),
        ];
        foreach ((Command command, JobRequest request) in pairs)
        {
            IEnumerable<string> properties = JsonElement
                .Parse(JabJson.Write(request))
                .EnumerateObject()
                .Select(property => "--" + JsonNamingPolicy.KebabCaseLower.ConvertName(property.Name));

            Assert.Equal(["--kind"], properties.Except(command.Options.Select(option => option.Name)));
        }
    }

    [Theory]
    [InlineData("1e6", 1_000_000L)]
    [InlineData("2.5E3", 2500L)]
    [InlineData("1_000_000", 1_000_000L)]
    [InlineData("1,000,000", 1_000_000L)]
    [InlineData("9007199254740993", 9_007_199_254_740_993L)]
    [InlineData("1,5", null)]
    [InlineData("1e19", null)]
    public void Counts_are_read_exactly_in_any_usual_spelling(string text, long? expected)
    {
        var command = new Command("test");
        Option<string> count = command.AddValue("--count", "K", "");
        long? Read() => command.Parse(["--count", text]).Count(count);

        if (expected is null)
        {
            Assert.Throws<JabInputException>(() => Read());
        }
        else
        {
            Assert.Equal(expected, Read());
        }
    }

    public void Dispose() => _terminal.Dispose();
}
