using System.Globalization;
using JabCluster.Benchmarks;
using Xunit.Sdk;

if (args is [MemoryEstimates.ChildArgument, string number])
{
    MemoryEstimates.RunChild(int.Parse(number, CultureInfo.InvariantCulture));
    return 0;
}

(string Name, Action Run)[] sections =
[
    ("precision", ResolvedAnswers.TimeToPrecision),
    ("inversion", ResolvedAnswers.AgainstNumPy),
    ("defaults", ResolvedAnswers.Defaults),
    ("peers", PeerComparison.Mean),
    ("seeds", PeerComparison.Seeds),
    ("jab", PeerComparison.Jab),
    ("statistics", PeerComparison.Statistics),
    ("drawdown", Drawdowns.AgainstNumPy),
    ("compare", ManySeries.AgainstPeers),
    ("many", ManySeries.Defaults),
    ("own-code", OwnCode.Run),
    ("calibration", CalibrationCost.Run),
    ("methods", JabMethods.ErrorPerSecond),
    ("passes", RepeatedPasses.Run),
    ("threads", Scaling.Threads),
    ("scaling", Scaling.Sizes),
    ("process", WholeProcess.Run),
    ("memory", MemoryEstimates.Run),
    ("estimates", TimeEstimates.Run),
    ("silos", TwoSilos.Run),
    ("sharing", SharedSilo.Waits),
    ("coordinator", CoordinatorCapacity.Run),
    ("kernels", Kernels.Run),
];

// These take up to half an hour, so they run only when named.
(string Name, Action Run)[] studies =
[
    ("effective-size", EffectiveSizes.Run),
    ("chains", DesignCoverage.Chains),
    ("trends", DesignCoverage.Trends),
    ("writes", SharedSilo.Writes),
    ("drawdown-coverage", Drawdowns.Coverage),
    ("smoothed", SmoothedAccuracy.OneNumber),
    ("smoothed-ar", SmoothedAccuracy.Autoregression),
    ("false-alarms", ScreeningStudy.FalseAlarms),
    ("faults", ScreeningStudy.Power),
    ("r-hat", ScreeningStudy.RHatByChance),
    ("burn-in", BurnInStudy.Coverage),
    ("burn-in-time", BurnInStudy.Time),
];
sections = args.Length == 0 ? sections : [.. sections, .. studies];

string[] unknown = [.. args.Except(sections.Select(section => section.Name))];
if (unknown.Length > 0)
{
    Console.Error.WriteLine(
        $"There is no section '{unknown[0]}'. "
            + $"Name any of {string.Join(", ", sections.Select(section => section.Name))}, or none for all."
    );
    return 2;
}

Console.WriteLine($"{Environment.ProcessorCount} cores, {LaneWidths.Widest} vectors, .NET {Environment.Version}");
foreach ((string name, Action run) in sections.Where(section => args.Length == 0 || args.Contains(section.Name)))
{
    Console.WriteLine($"\n## {name}");
    try
    {
        run();
    }
    catch (SkipException absent)
    {
        // The servers come from the tests' helpers, which report a missing program this way.
        Console.WriteLine($"not measured: {absent.Message.Split('$')[^1]}");
    }
}

return 0;
