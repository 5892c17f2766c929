namespace JabCluster.Soak;

/// <summary>The table at the end of a soak.</summary>
internal static class Figures
{
    public static void Print(Journal journal, Cluster cluster, Workload load, IReadOnlyList<Fault> faults, double warm)
    {
        IEnumerable<string> byKind = load.Jobs.CountBy(job => job.Recipe.Kind).Select(kind => $"{kind.Value} {kind.Key}");
        IEnumerable<string> byEnd = load
            .Jobs.CountBy(job => job.End?.Status.ToString() ?? "Unfinished")
            .Select(end => $"{end.Value} {end.Key.ToLowerInvariant()}");
        journal.Print($"\n{load.Jobs.Count} jobs ({string.Join(", ", byKind)}): {string.Join(", ", byEnd)}.");
        journal.Print(
            $"{load.Jobs.Count(job => job.Coordinators.Count > 1)} were seen to change coordinator. {faults.Count} faults."
        );
        journal.Print("Longest times in seconds; a / b counts from the fault's start / from its end.\n");

        IReadOnlyList<Gap> probes = load.FinishedProbes.Gaps;
        Gap[] progress = [.. load.Jobs.SelectMany(job => job.Progress.Gaps)];
        Gap[] liveness = [.. cluster.Silos.SelectMany(silo => silo.Liveness.Gaps)];
        Row("Fault", "Count", "No probe ends", "A job is still", "Not live", "Exit");
        foreach (IGrouping<FaultKind, Fault> kind in faults.GroupBy(fault => fault.Kind).OrderBy(kind => kind.Key))
        {
            Row(
                OptionNames.Of(kind.Key),
                $"{kind.Count()}",
                FromStartAndEnd(probes, kind),
                FromStartAndEnd(progress, kind),
                $"{Longest(liveness, kind, fault => fault.Start):0.0}",
                $"{kind.Max(fault => fault.ExitSeconds):0.0}"
            );
        }

        Row("none", "", InCalm(probes), InCalm(progress), InCalm(liveness), "");

        void Row(string fault, string count, string probe, string job, string live, string exit) =>
            journal.Print($"{fault, -18}{count, 6}{probe, 16}{job, 16}{live, 10}{exit, 7}".TrimEnd());

        string InCalm(IEnumerable<Gap> gaps)
        {
            IEnumerable<Gap> unexplained = gaps.Where(gap => gap.From >= warm && !faults.Any(fault => fault.Explains(gap)));
            return $"{unexplained.Select(gap => gap.Seconds).Append(0).Max():0.0}";
        }
    }

    private static string FromStartAndEnd(IReadOnlyList<Gap> gaps, IEnumerable<Fault> faults) =>
        $"{Longest(gaps, faults, fault => fault.Start):0.0} / {Longest(gaps, faults, fault => fault.End):0.0}";

    private static double Longest(IReadOnlyList<Gap> gaps, IEnumerable<Fault> faults, Func<Fault, double> countFrom) =>
        faults
            .SelectMany(fault => gaps.Where(fault.Explains).Select(gap => gap.To - Math.Max(gap.From, countFrom(fault))))
            .Append(0)
            .Max();
}
