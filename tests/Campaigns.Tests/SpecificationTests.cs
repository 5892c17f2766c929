using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace JabCluster.Campaigns.Tests;

public class SpecificationTests
{
    private static readonly JsonDocumentOptions WithComments = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
    };
    private static readonly string SchemaText = File.ReadAllText(Study.PathOf("campaign.schema.json"));
    private static readonly JsonSchema Schema = JsonSchema.FromText(SchemaText);

    [Theory]
    [InlineData("{ }", "{ }", "'sed': 2", "unknown key 'sed'. Did you mean 'seed'?")]
    [InlineData(
        "{ 'inovations': 'normal' }",
        "{ }",
        "",
        "models[0] has the unknown key 'inovations'. Did you mean 'innovations'?"
    )]
    [InlineData("{ 'garch': { 'omega': 1, 'alpha': 0.1, 'betta': 0.2 } }", "{ }", "", "Did you mean 'beta'?")]
    [InlineData("{ 'garch': { 'omega': 1, 'alpha': 0.1 } }", "{ }", "", "models[0].garch needs \"beta\"")]
    [InlineData(
        "{ }",
        "{ 'block_length': 3 }",
        "",
        "analyses[0] has the unknown key 'block_length'. Did you mean 'blockLength'?"
    )]
    [InlineData("{ }", "{ 'nmae': 'a' }", "", "Did you mean 'name'?")]
    [InlineData(
        "{ }",
        "{ 'grid': { 'replicate': [100] } }",
        "",
        "analyses[0].grid has the unknown key 'replicate'. Did you mean 'replicates'?"
    )]
    [InlineData("{ }", "{ 'taper': 'none' }", "", "an option of \"kind\": \"variance\"")]
    [InlineData("{ }", "{ 'seed': 3 }", "", "cannot have a seed")]
    [InlineData("{ }", "{ 'kind': 'varience' }", "", "Did you mean 'variance'?")]
    [InlineData("{ }", "{ 'scheme': 'circlar' }", "", "not \"circlar\". Did you mean 'circular'?")]
    [InlineData("{ }", "{ 'blockLength': [2, 3] }", "", "put the option under \"grid\"")]
    [InlineData("{ }", "{ 'blockLength': 2, 'grid': { 'blockLength': [3] } }", "", "both as an option and in its grid")]
    [InlineData("{ }", "{ 'grid': { 'blockLength': [] } }", "", "needs at least one entry")]
    [InlineData(
        "{ }",
        "{ 'grid': { 'blockLength': [2, 40] } }",
        "",
        "('run blockLength=40') on model 'model 1' with n = 50: blockLength must be from 1 to 25"
    )]
    [InlineData("{ }", "{ 'level': 95 }", "", "Did you mean 0.95?")]
    [InlineData("{ }", "{ 'replicates': 2.5 }", "", "analyses[0].replicates must be a whole number")]
    [InlineData("{ }", "{ 'replicates': 1e11 }", "", "one run would take about")]
    [InlineData("{ }", "{ 'statistic': 'correlation' }", "", "takes two columns")]
    [InlineData("{ }", "{ }, { }", "", "are named 'run'")]
    [InlineData("{ }", "{ 'reference': 'rnu' }", "", "no analysis 'rnu'. Did you mean 'run'?")]
    [InlineData("{ }", "{ 'reference': 'b' }, { 'name': 'b', 'statistic': 'sd' }", "", "has another statistic")]
    [InlineData("{ }", "{ 'reference': 'b', 'jab': 'reuse', 'target': 'cdf:0' }, { 'name': 'b' }", "", "does not give 'cdf:0'")]
    [InlineData("{ }", "{ 'compare': { 'with': 'b', 'quantity': 'estimat' } }, { 'name': 'b' }", "", "Did you mean 'estimate'?")]
    [InlineData("{ }", "{ 'sizes': 60 }", "", "there is no size '60'")]
    [InlineData("{ 'name': 'first' }", "{ 'models': 'frist' }", "", "Did you mean 'first'?")]
    [InlineData("{ }", "{ }", "'show': { 'measures': 'coverge' }", "Did you mean 'coverage'?")]
    [InlineData("{ }", "{ }", "'show': { 'quantities': 'bca interval' }", "there is no quantity 'bca interval'")]
    [InlineData("{ 'ar': 1 }", "{ }", "", "is not stationary")]
    [InlineData("{ 'ar': [0.5, 0.5] }", "{ }", "", "is not stationary")]
    [InlineData("{ 'ar': [0.7, 0.2, 0.1] }", "{ }", "", "is not stationary")]
    [InlineData("{ 'ar': 0.9999999 }", "{ }", "", "does not forget its start")]
    [InlineData("{ 'ar': '0.5' }", "{ }", "", "without quotes")]
    [InlineData("{ 'ar': 1e999 }", "{ }", "", "models[0].ar must be a number")]
    [InlineData("{ 'ar': ['0,5'] }", "{ }", "", "models[0].ar[0] must be a number, not \"0,5\"")]
    [InlineData("{ 'garch': { 'omega': 1, 'alpha': 0.2, 'beta': 0.8 } }", "{ }", "", "alpha + beta below 1")]
    [InlineData("{ 'innovations': 'cauchy', 'garch': { 'omega': 1, 'alpha': 0.1, 'beta': 0.1 } }", "{ }", "", "with a variance")]
    [InlineData("{ 'innovations': 't' }", "{ }", "", "as in t:5")]
    [InlineData("{ 'innovations': 'normall' }", "{ }", "", "Did you mean 'normal'?")]
    [InlineData("{ 'transform': 'w^2' }", "{ }", "", "the process is called x")]
    [InlineData("{ 'transform': 'log(x)' }", "{ }", "", "no finite value")]
    [InlineData("{ 'truth': { 'statistic': 'sd', 'value': 1 } }", "{ }", "", "which no analysis of this model has")]
    [InlineData("{ 'truth': { 'quantity': 'standard-eror', 'value': 1 } }", "{ }", "", "Did you mean 'standard-error'?")]
    [InlineData("{ 'name': 'a' }, { 'name': 'a' }", "{ }", "", "Two models are named 'a'")]
    [InlineData("", "{ }", "", "models needs at least one entry")]
    [InlineData("null", "{ }", "", "models[0] must be an object")]
    [InlineData("{ }", "{ }", "'runs': 5", "'runs'")]
    [InlineData("{ }", "{ }", "'schemaVersion': 2, 'novelty': 1", "this release reads version 1")]
    [InlineData("{ } { }", "{ }", "", "not valid JSON at line 1, character")]
    [InlineData("{ “ar”: 0.5 }", "{ }", "", "curly quotation marks")]
    public void A_mistake_is_refused_by_its_place_and_its_fix(string models, string analyses, string more, string expected) =>
        Assert.Contains(
            expected,
            Assert.Throws<JabInputException>(() => new Campaign(Study.Of(models, analyses, more: more))).Message,
            StringComparison.Ordinal
        );

    [Fact]
    public void A_study_past_a_limit_is_refused_before_it_is_laid_out()
    {
        string many = $"[{string.Join(',', Enumerable.Range(1, 1000))}]";
        static void Refused(string expected, CampaignRequest request) =>
            Assert.Contains(
                expected,
                Assert.Throws<JabInputException>(() => new Campaign(request)).Message,
                StringComparison.Ordinal
            );
        Refused(
            "2,000 cells",
            Study.Of("{ }", $"{{ 'grid': {{ 'replicates': {many}, 'delete': {many}, 'blockLength': {many} }} }}")
        );
        Refused("2,000 cells", Study.Of("{ }, { }, { }", $"{{ 'grid': {{ 'replicates': {many} }} }}"));
        Refused("rows; the limit is", Study.Of("{ }", $"{{ 'grid': {{ 'replicates': {many} }} }}", n: 1_000_000));
        Refused("from 2 to 1,000,000", Study.Of("{ }", "{ }", n: 1_000_001));
        Refused("runs must be from 1", Study.Of("{ }", "{ }", runs: 0));
    }

    [Fact]
    public void Comments_trailing_commas_and_shorthands_change_nothing()
    {
        const string Typed = """
            // A study.
            { "$schema": "campaign.schema.json", "kind": "campaign", "runs": 1e2, "sizes": 50, "name": null,
              "models": [{ "ar": 0.5, /* persistence */ },],
              "analyses": { "replicates": 1000 }, }
            """;
        Assert.Equal(
            JabJson.Write(Study.Of("{ 'ar': [0.5] }", "{ 'replicates': 1000 }")),
            JabJson.Write(CampaignRequest.Parse('\uFEFF' + Typed))
        );
    }

    [Fact]
    public void A_grid_makes_every_combination_and_filters_choose_cells()
    {
        var campaign = new Campaign(
            Study.Of(
                "{ 'name': 'p' }, { 'name': 'q' }",
                "{ 'name': 'g', 'models': 'q', 'grid': { 'blockLength': [2, 'hhj'], 'interval': "
                    + "['basic', ['normal', 'bca']] } }, { 'name': 'h', 'replicates': 1e3, 'delete': 2 }"
            )
        );
        Assert.Equal(
            [
                "p h",
                "q g blockLength=2 interval=basic",
                "q g blockLength=2 interval=normal,bca",
                "q g blockLength=hhj interval=basic",
                "q g blockLength=hhj interval=normal,bca",
                "q h",
            ],
            campaign.Cells.Select(cell => $"{cell.Model} {cell.Analysis}")
        );
        var gridded = (RunRequest)campaign.Regenerate(3, 1).Request;
        Assert.Equal([IntervalMethod.Normal, IntervalMethod.Bca], gridded.Intervals);
        Assert.Equal((2, 2000, JabMethod.Off), (gridded.BlockLength!.Rows, gridded.Replicates, gridded.Jab));
        Assert.True(campaign.Regenerate(1, 1).Request is RunRequest { Replicates: 1000, Jab: null, Delete: 2 });
    }

    [Fact]
    public void A_campaign_written_in_code_is_the_same_as_its_file()
    {
        var request = new CampaignRequest
        {
            Runs = 20,
            Sizes = [50],
            Models = [new() { Ar = [0.5] }],
            Analyses = [CampaignAnalysis.Of("a", new VarianceRequest { Statistic = "sd", BlockLength = 4 })],
        };
        string expected = JabJson.Write(
            Study.Of("{ 'ar': 0.5 }", "{ 'name': 'a', 'kind': 'variance', 'statistic': 'sd', 'blockLength': 4 }", runs: 20).Run()
        );
        Assert.Equal(expected, JabJson.Write(((CampaignRequest)JabJson.ReadRequest(JabJson.Write(request))).Run()));
        Assert.Equal(expected, JabJson.Write(JabJson.ReadResult(expected)));
        Assert.Throws<JabInputException>(() => JobPlan.Create(request, DataSet.Of(new double[] { 1, 2 })));
    }

    [Fact]
    public void Every_published_campaign_is_valid_and_meets_the_schema()
    {
        string[] files =
        [
            .. Directory
                .GetFiles(Study.PathOf(""), "*.json")
                .Where(file => !file.EndsWith(".schema.json", StringComparison.Ordinal)),
        ];
        Assert.Equal(15, files.Length);
        Assert.All(files, file => Assert.NotEmpty(new Campaign(CampaignRequest.Parse(File.ReadAllText(file))).Cells));
        Assert.All(files, file => Assert.True(MeetsSchema(File.ReadAllText(file))));
        Assert.False(MeetsSchema(Study.Text("{ 'ra': [0.5] }", "{ }")));
        Assert.False(MeetsSchema(Study.Text("{ }", "{ 'scheme': 'round' }")));
    }

    [Fact]
    public void The_schema_has_exactly_the_keys_and_choices_that_are_read()
    {
        JsonNode schema = JsonNode.Parse(SchemaText)!,
            definitions = schema["$defs"]!,
            options = definitions["analysis"]!["properties"]!;
        static void Keys(JsonNode? described, IEnumerable<string> read) =>
            Assert.Equal(read.Distinct().Order(), described!["properties"]!.AsObject().Select(member => member.Key).Order());
        static void Choices(JsonNode? described, IEnumerable<string> read) =>
            Assert.Equal(read.Order(), described!["enum"]!.AsArray().Select(choice => (string)choice!).Order());
        Keys(schema, [.. StrictJson.Keys(typeof(CampaignRequest)), "$schema", "kind"]);
        Keys(
            definitions["analysis"],
            AnalysisVariant
                .Kinds.Values.Append(typeof(CampaignAnalysis))
                .SelectMany(StrictJson.Keys)
                .Where(CampaignAnalysis.Takes)
        );
        foreach (
            (string name, Type type) in new[]
            {
                ("model", typeof(CampaignModel)),
                ("garch", typeof(Garch)),
                ("column", typeof(ModelColumn)),
                ("truth", typeof(GivenTruth)),
                ("comparison", typeof(Comparison)),
                ("show", typeof(CampaignDisplay)),
            }
        )
        {
            Keys(definitions[name], StrictJson.Keys(type));
        }

        Choices(definitions["measure"], CellSummary.MeasureNames);
        Choices(definitions["selector"], OptionNames.All<BlockLengthSelector>());
        Choices(definitions["intervalMethod"], OptionNames.All<IntervalMethod>());
        Choices(options["method"]!["anyOf"]![0], OptionNames.All<VarianceMethod>());
        Choices(options["scheme"], OptionNames.All<Scheme>());
        Choices(options["guard"], OptionNames.All<Guard>());
        Choices(options["side"], OptionNames.All<Side>());
        Choices(options["window"], OptionNames.All<LagWindow>());
        Choices(options["jab"], OptionNames.All<JabMethod>());
        Choices(options["taper"], OptionNames.All<Taper>());
    }

    private static bool MeetsSchema(string text)
    {
        using JsonDocument document = JsonDocument.Parse(text, WithComments);
        return Schema.Evaluate(document.RootElement).IsValid;
    }
}
