using JabCluster.Soak;

if (Options.Parse(args) is not Options options)
{
    Console.Error.WriteLine(Options.Usage);
    return ExitStatus.CannotRun;
}

if (Hub.LogFolder is not string folder)
{
    return Hub.RunInside(args, options);
}

using var journal = new Journal(folder);
try
{
    await Hub.PrepareAsync();
    await (options.Failover ? FailoverRun.RunAsync(options, journal) : SoakRun.RunAsync(options, journal));
}
catch (Exception problem)
{
    journal.Note($"{problem}");
    journal.Fail("The run broke off.");
}

journal.Print(journal.Failures == 0 ? "Passed." : $"FAILED: {journal.Failures} checks.");
return journal.Failures == 0 ? ExitStatus.Passed : ExitStatus.Failed;
