using System.Text.Json.Nodes;

namespace JabCluster.Campaigns.Tests;

/// <summary>What a caller is told of JSON that is not a request or a campaign.</summary>
public class RequestJsonTests
{
    private const string DotNetWords = @"System\.|JabCluster|`|\$\.|\.NET|LineNumber|Path:|reader|serializ|payload|0x";

    private static readonly string[] Values =
    [
        "null",
        "true",
        "1.5",
        "1e30",
        "\"text\"",
        "[]",
        "[null]",
        "[[1]]",
        "{}",
        "{\"a\":1}",
    ];

    [Theory]
    [InlineData("'replicates':'many'", "replicates", "replicates must be a whole number below 9.2e18, not \"many\".")]
    [InlineData("'replicates':1e6", "replicates", "not 1e6. Write it as 1000000.")]
    [InlineData("'delete':3000000000", "delete", "delete must be a whole number below 2.1e9, not 3000000000.")]
    [InlineData("'blockLength':4.0", "blockLength", "not 4.0. Write it as 4.")]
    [InlineData("'level':'0.9'", "level", "level must be a number, not \"0.9\". Write a number without quotes.")]
    [InlineData("'scheme':null,'statistic':null", "statistic", "statistic must be text in quotes, not null.")]
    [InlineData("'calibrate':1", "calibrate", "calibrate must be true or false, not 1.")]
    [InlineData("'target':'bias'", "target", "target must be a list in square brackets, not \"bias\".")]
    [InlineData("'interval':['basic','percentil']", "interval", "not \"percentil\". Did you mean 'percentile'?")]
    [InlineData("'replicats':5", "replicats", "The request has the unknown key 'replicats'. Did you mean 'replicates'?")]
    public void A_wrong_option_is_named_with_what_it_takes(string members, string option, string ending)
    {
        JabInputException refusal = Refusal($"{{'kind':'run',{members}}}");

        Assert.EndsWith(ending, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(("malformed", option), (refusal.Code, refusal.Option));
    }

    [Theory]
    [InlineData("{}", "needs a \"kind\": one of run, variance, block-length, compare, each, campaign.")]
    [InlineData("{'kind':'varience'}", "not \"varience\". Did you mean 'variance'?")]
    [InlineData("{'kind':7}", "kind must be one of run,")]
    [InlineData("{'kind':'run','$type':1}", "unknown key '$type'")]
    [InlineData("{'kind':'run','':1}", "unknown key ''")]
    [InlineData("[]", "must be a JSON object")]
    [InlineData("{'kind':'campaign','models':[{'garch':{'omega':1,'alpha':0}}]}", "models[0].garch needs \"beta\".")]
    [InlineData("{'kind':'campaign','models':[{},{'arr':[1]}]}", "models[1] has the unknown key 'arr'. Did you mean 'ar'?")]
    [InlineData("{'kind':'campaign','analyses':[{'level':1,'grid':{'jab':2}}]}", "analyses[0].grid.jab must be a list")]
    public void A_wrong_shape_is_named_by_its_place(string json, string expected) =>
        Assert.Contains(expected, Refusal(json).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(" ", "is not valid JSON: it is empty.")]
    [InlineData("{'seed':1", "it ends too soon")]
    [InlineData("{'name':'é',\n 'é':1 'runs':2}", "at line 2, character 8: '\"' cannot stand here")]
    [InlineData("{'seed':NaN}", "at line 1, character 9: 'N' cannot stand here")]
    [InlineData("{'seed':1,'seed':2}", "at line 1, character 11: the key 'seed' is given twice.")]
    [InlineData("{“seed”:1}", "curly quotation marks")]
    [InlineData("{'name':'a\nb'}", "broken by a line's end")]
    [InlineData(@"{'analyses':[{'statistic':'\ud800'}]}", "half a character")]
    [InlineData("[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[[", "nested more than 32 deep")]
    public void Broken_JSON_is_told_alike_in_a_request_and_a_campaign_file(string json, string expected)
    {
        string ofFile = Assert.Throws<JabInputException>(() => CampaignRequest.Parse(json.Replace('\'', '"'))).Message;

        Assert.Contains(expected, ofFile, StringComparison.Ordinal);
        Assert.Equal(ofFile.Replace("The campaign", "The request", StringComparison.Ordinal), Refusal(json).Message);
    }

    [Theory]
    [InlineData(typeof(RunRequest), "{'kind':'run',@}")]
    [InlineData(typeof(VarianceRequest), "{'kind':'variance',@}")]
    [InlineData(typeof(BlockLengthRequest), "{'kind':'block-length',@}")]
    [InlineData(typeof(CampaignRequest), "{'kind':'campaign',@}")]
    [InlineData(typeof(CampaignModel), "{'kind':'campaign','models':[{@}]}")]
    [InlineData(typeof(CampaignAnalysis), "{'kind':'campaign','analyses':[{@}]}")]
    [InlineData(typeof(CampaignDisplay), "{'kind':'campaign','show':{@}}")]
    public void Every_member_that_refuses_a_value_is_named_in_plain_words(Type owner, string template)
    {
        foreach (var member in JabJson.Options.GetTypeInfo(owner).Properties.Where(member => !member.IsExtensionData))
        {
            Exception[] refusals =
            [
                .. Values
                    .Select(value => template.Replace("@", $"'{member.Name}':{value}", StringComparison.Ordinal))
                    .Select(json => Record.Exception(() => JabJson.ReadRequest(json.Replace('\'', '"'))))
                    .OfType<Exception>(),
            ];

            Assert.NotEmpty(refusals);
            Assert.All(refusals, refusal =>
            {
                string message = Assert.IsType<JabInputException>(refusal).Message;
                Assert.Matches($@"{member.Name}\S* (must be|needs|has the unknown key) ", message);
                Assert.DoesNotMatch(DotNetWords, message);
            });
        }
    }

    [Fact]
    public void The_manual_and_the_schema_state_the_limit_on_sizes()
    {
        JsonNode schema = JsonNode.Parse(File.ReadAllText(Path.Combine(Repository.Root, "campaigns", "campaign.schema.json")))!;
        int limit = (int)schema["$defs"]!["sizes"]!["anyOf"]![1]!["maxItems"]!;
        CampaignRequest study = Study.Of("{ }", "{ }") with { Sizes = [.. Enumerable.Range(50, limit + 1)] };

        Assert.Contains(
            $"the limit is {limit}.",
            Assert.Throws<JabInputException>(() => new Campaign(study)).Message,
            StringComparison.Ordinal
        );
        Assert.Contains(
            $"{limit} sizes",
            File.ReadAllText(Path.Combine(Repository.Root, "docs", "campaigns.md")),
            StringComparison.Ordinal
        );
    }

    private static JabInputException Refusal(string json) =>
        Assert.Throws<JabInputException>(() => JabJson.ReadRequest(json.Replace('\'', '"')));
}
