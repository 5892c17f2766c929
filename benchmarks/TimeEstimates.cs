using JabCluster.Statistics.Jobs;

namespace JabCluster.Benchmarks;

/// <summary>Holds <see cref="JobPlan.EstimatedSeconds"/> against a job's processor time, and times making it.</summary>
internal static class TimeEstimates
{
    private const string Model = "'models':[{'ar':0.5}]";
    private const string Lahiri = "'jab':'exact','replicates':100,'interval':'normal','target':['cdf:0','quantile:0.8']";

    private static readonly JobCase[] Cases =
    [
        new("'statistic':'mean'", 400_000),
        new("'statistic':'mean'", 300, IsBinary: true),
        new("'statistic':'mean'", 3000, IsBinary: true),
        new("'statistic':'mean'", 30_000, IsBinary: true),
        new("'statistic':'sd'", 1200),
        new("'statistic':'sharpe'", 8000),
        new("'statistic':'sharpe'", 1859) { Source = ("returns.csv", "dax") },
        new("'statistic':'kurtosis'", 4000),
        new("'statistic':'correlation'", 3000, 2),
        new("'statistic':'ar:2'", 800) { Source = ("ar1-800.csv", "x") },
        new("'statistic':'ar:2'", 1859) { Source = ("returns.csv", "dax") },
        new("'statistic':'ar:2'", 1500),
        new("'statistic':'ols'", 500, 3),
        new("'statistic':'ar:16','blockLength':50,'jab':'off','replicates':16", 200_000),
        new("'statistic':'ar:16','jab':'off','replicates':1000", 1000),
        new("'statistic':'median'", 1000),
        new("'statistic':'huber','jab':'off'", 3000),
        new("'jab':'coupled','replicates':500000", 1000),
        new("'jab':'reuse','delete':3,'replicates':2000000", 1000),
        new("'jab':'off','replicates':20000000", 1000),
        new("'scheme':'stationary'", 3000),
        new("'statistic':'ar:2','scheme':'sieve','replicates':3000", 3000),
        new("'statistic':'own-slow','jab':'off','replicates':10000", 3000),
        new("'statistic':'own-ordered'", 3000),
        new("'kind':'block-length','method':'hhj'", 100_000),
        new("'kind':'block-length','method':'nppi','statistic':'sd'", 3000),
        new("'kind':'variance','statistic':'median'", 30_000),
        new($"{Model},'runs':5000,'sizes':[150],'analyses':[{{}}]", 0),
        new($"{Model},'runs':200,'sizes':[150],'analyses':[{{'statistic':'median','calibrate':true}}]", 0),
        new($"{Model},'runs':40,'sizes':[300],'analyses':[{{'statistic':'sd','jab':'auto'}}]", 0),
        new($"{Model},'runs':15,'sizes':[125,800,5000],'analyses':[{{{Lahiri}}}]", 0),
        new($"{Model},'runs':5,'sizes':[200000,400000,600000],'analyses':[{{}}]", 0),
    ];

    private static readonly JobCase[] Submissions =
    [
        new($"{Model},'analyses':[{{}}],{Sizes(49, 1_000_000)}", 0),
        new($"{Model},'analyses':[{{'statistic':'median','replicates':100}}],{Sizes(49, 1_000_000)}", 0),
        new($"{Model},'analyses':[{{'jab':'auto','grid':{{'blockLength':[1,2,3,4,5,6,7,8,9,10]}}}}],{Sizes(200, 24_000)}", 0),
        .. "mean sharpe ar:2 median".Split(' ').Select(name => new JobCase($"'statistic':'{name}'", 1_000_000)),
        new("'blockLength':'hhj'", 1_000_000),
        new("'statistic':'ar:16'", 1_000_000),
    ];

    private static double ProcessorSeconds => Environment.CpuUsage.TotalTime.TotalSeconds;

    public static void Run()
    {
        // A server has compiled the common code long before most of its jobs.
        foreach (string analysis in new[] { "{}", "{'statistic':'sd','jab':'auto','runs':20}" })
        {
            _ = Measure(new JobCase($"{Model},'runs':3000,'sizes':[100],'analyses':[{analysis}]", 0));
        }

        Console.WriteLine("| Job | Estimate, s | Processor, s | Ratio |\n|---|--:|--:|--:|");
        foreach (JobCase job in Cases)
        {
            (double estimate, double seconds) = Measure(job);
            Console.WriteLine($"| {job.Label} | {estimate:0.0} | {seconds:0.0} | {estimate / seconds:0.00} |");
        }

        Console.WriteLine("\n| Submission | Validating and estimating, s |\n|---|--:|");
        foreach (JobCase job in Submissions)
        {
            (JobRequest request, DataSet? data) = (job.Request, job.Data());
            double start = ProcessorSeconds;
            _ = JobPlan.Create(request, data).EstimatedSeconds;
            Console.WriteLine($"| {job.Label} | {ProcessorSeconds - start:0.000} |");
        }
    }

    private static string Sizes(int count, int longest) =>
        $"'sizes':[{string.Join(',', Enumerable.Range(longest - count + 1, count))}]";

    private static (double Estimate, double Seconds) Measure(JobCase job)
    {
        (JobRequest request, DataSet? data) = (job.Request, job.Data());
        double start = ProcessorSeconds;
        var plan = JobPlan.Create(request, data, JobCase.Statistics);
        double estimate = plan.EstimatedSeconds;
        new LocalRunner { Threads = 1 }.Run(plan.Start());
        return (estimate, ProcessorSeconds - start);
    }
}
