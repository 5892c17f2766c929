namespace JabCluster.Statistics.Tests;

/// <summary>The requests that are pinned. In their JSON, single quotes stand for double ones.</summary>
internal static class GoldenMatrix
{
    private static readonly string[] OneColumn =
    [
        "mean",
        "variance",
        "sd",
        "skewness",
        "kurtosis",
        "autocovariance:1",
        "autocorrelation:2",
        "sharpe",
        "ar:2",
        "median",
        "quantile:0.2",
        "trimmed-mean:0.1",
        "huber",
        "gini-difference",
        "mean(x*lag(x,1))/mean(x^2)",
        "own-mean-square",
    ];

    private static readonly string[] TwoColumns = ["covariance", "correlation", "ratio", "ols"];
    private static readonly string[] BlockSchemes = ["moving", "circular", "nonoverlapping", "iid"];
    private static readonly string[] Schemes = [.. BlockSchemes, "stationary", "tapered", "weighted"];

    public static IEnumerable<GoldenCase> All =>
        Statistics().Concat(SchemesAndJabs()).Concat(RunOptions()).Concat(Variances()).Concat(Selectors()).Concat(Campaigns());

    private static GoldenCase Case(string kind, string name, string? data, string options) =>
        new($"{kind} {name}".Replace('/', '÷'), $"{{'kind':'{kind}',{options}}}".Replace('\'', '"'), data);

    private static IEnumerable<GoldenCase> Statistics()
    {
        foreach (string statistic in OneColumn.Concat(TwoColumns))
        {
            string data = TwoColumns.Contains(statistic) ? "pair" : "short";
            yield return Case("run", statistic, data, $"'statistic':'{statistic}','replicates':300");
            yield return Case("variance", $"{statistic} all", data, $"'statistic':'{statistic}','method':'all','replicates':300");
        }
    }

    private static IEnumerable<GoldenCase> SchemesAndJabs()
    {
        foreach (string scheme in Schemes)
        {
            string length = scheme == "iid" ? "" : ",'blockLength':3";
            foreach (string statistic in (string[])["mean", "ar:1", "trimmed-mean:0.2"])
            {
                string options = $"'statistic':'{statistic}','scheme':'{scheme}'";
                // Past 16,384 replicates they are tallied, and no longer kept one by one.
                int replicates = statistic == "mean" ? 20_000 : 400;
                yield return Case("run", $"{statistic} {scheme}", "nile", $"{options},'replicates':{replicates},'jab':'off'");
                yield return Case(
                    "variance",
                    $"{statistic} {scheme}",
                    "nile",
                    $"{options},'method':'bootstrap','replicates':400"
                );
                foreach (string jab in BlockSchemes.Contains(scheme) ? (string[])["reuse", "coupled", "edgeworth"] : [])
                {
                    if (jab != "edgeworth" || statistic != "trimmed-mean:0.2")
                    {
                        string targets = "'target':['cdf:0','quantile:0.9','variance','bias']";
                        yield return Case(
                            "run",
                            $"{statistic} {scheme} {jab}",
                            "short",
                            $"{options}{length},'replicates':400,'jab':'{jab}',{targets}"
                        );
                    }
                }
            }
        }
    }

    private static IEnumerable<GoldenCase> RunOptions()
    {
        const string Intervals = "'interval':['studentized','percentile','basic','normal','bca']";
        yield return Case("run", "every interval", "nile", $"{Intervals},'statistic':'sd','replicates':40000,'jab':'off'");
        yield return Case(
            "run",
            "lower bounds",
            "nile",
            $"{Intervals},'side':'lower','level':0.9,'window':'bartlett','replicates':300,'jab':'off'"
        );
        yield return Case(
            "run",
            "upper bounds",
            "nile",
            $"{Intervals},'side':'upper','guard':'absolute','window':'rectangular','replicates':300,'jab':'off'"
        );
        yield return Case(
            "run",
            "root targets",
            "short",
            "'target':['root-cdf:1','root-quantile:0.1'],'deleteConstant':1,'replicates':40000,'seed':-5"
        );
        yield return Case(
            "run",
            "precision",
            "short",
            "'target':['cdf:0'],'precision':0.05,'replicates':1000,'maxReplicates':400000"
        );
        yield return Case("run", "precision by default", "short", "'target':['variance'],'precision':0.2");
        yield return Case("run", "precision not reached", "short", "'precision':0.01,'maxReplicates':5000");
        yield return Case("run", "jab skipped", "nile", "'scheme':'stationary','replicates':500");

        // In these the cost model chooses the replicates or the method, or cuts groups into parts and windows into slices.
        yield return Case("run", "defaults", "short", "'seed':1");
        yield return Case("run", "defaults of a median", "nile", "'statistic':'median','jab':'off'");
        yield return Case("run", "many parts", "ar800", "'replicates':8000000,'blockLength':8,'jab':'off'");
        yield return Case(
            "run",
            "auto takes reuse",
            "ar800",
            "'replicates':20000,'blockLength':8,'delete':2,'target':['variance']"
        );
        yield return Case(
            "run",
            "slices",
            "ar800",
            "'statistic':'huber','replicates':64,'blockLength':100,'jab':'coupled','target':['variance']"
        );
        yield return Case("run", "long series", "long", "'replicates':1000");
        yield return Case("run", "long median", "long", "'statistic':'median','replicates':200");
        yield return Case("variance", "defaults", "nile", "'method':'bootstrap','scheme':'weighted'");
        yield return Case("variance", "long jackknife", "long", "'statistic':'ar:2','blockLength':300");
    }

    private static IEnumerable<GoldenCase> Variances()
    {
        string[] choices =
        [
            "'weights':[0.5,1,0.5]",
            "'taper':'split-cosine','blockLength':7",
            "'taper':'trapezoid','blockLength':7",
            "'method':'influence','window':'bartlett'",
            "'method':'influence','window':'rectangular'",
            "'method':'influence','lagWeights':[1,0.5]",
            "'method':'subseries'",
            "'method':'subseries','overlap':true",
            "'method':'bootstrap','resampleSize':50,'replicates':30000",
            "'method':'truncated','truncate':0.1,'replicates':30000",
            "'method':'truncated','replicates':30000",
            "'method':'quantile-spread','replicates':30000",
        ];
        return choices.Select(options =>
            Case("variance", options.Replace("'", "", StringComparison.Ordinal), "nile", $"'statistic':'ar:1',{options}")
        );
    }

    private static IEnumerable<GoldenCase> Selectors()
    {
        foreach (string scheme in Schemes.Except(["iid"]))
        {
            yield return Case("block-length", $"politis-white {scheme}", "nile", $"'scheme':'{scheme}'");
            yield return Case("block-length", $"hhj {scheme}", "nile", $"'scheme':'{scheme}','method':'hhj'");
        }

        foreach (string selector in (string[])["nppi", "hhj"])
        {
            foreach (string target in (string[])["variance", "bias", "cdf:0", "quantile:0.9"])
            {
                yield return Case(
                    "block-length",
                    $"{selector} {target}",
                    "short",
                    $"'statistic':'sd','method':'{selector}','target':'{target}','replicates':20000"
                );
            }

            yield return Case("run", $"length by {selector}", "short", $"'blockLength':'{selector}','replicates':300");
            yield return Case("variance", $"length by {selector}", "short", $"'blockLength':'{selector}'");
        }
    }

    private static IEnumerable<GoldenCase> Campaigns()
    {
        const string Models =
            "'models':[{'name':'ar','ar':[0.5]},"
            + "{'name':'garch','ma':[0.3],'innovations':'t:6','garch':{'omega':0.1,'alpha':0.1,'beta':0.8}}]";
        yield return Case(
            "campaign",
            "kinds",
            null,
            $"'runs':300,'sizes':[30],{Models},'analyses':["
                + "{'name':'run','replicates':200,'grid':{'scheme':['moving','stationary']}},"
                + "{'name':'error','kind':'variance','method':'all','replicates':100,'statistic':'sd'},"
                + "{'name':'length','kind':'block-length'}]"
        );
        yield return Case(
            "campaign",
            "jab",
            null,
            $"'runs':40,'sizes':[40],{Models},'analyses':["
                + "{'name':'auto','jab':'auto','target':['cdf:0'],'replicates':500,'blockLength':3,"
                + "'compare':[{'with':'edgeworth'}]},"
                + "{'name':'edgeworth','jab':'edgeworth','target':['cdf:0'],'replicates':500,'blockLength':3,'reference':'auto'}]"
        );
        yield return Case(
            "campaign",
            "truth and shape",
            null,
            "'runs':250,'sizes':[25],'truthSeries':8,"
                + "'models':[{'ar':[0.3],'transform':'x^2'}],'analyses':[{'statistic':'median','replicates':100,'shape':true}]"
        );
        yield return Case(
            "campaign",
            "failures",
            null,
            "'runs':60,'sizes':[40],'models':[{'ar':[0.3]}],"
                + "'analyses':[{'jab':'reuse','blockLength':2,'delete':7,'replicates':200,'target':['variance']}]"
        );
    }
}
