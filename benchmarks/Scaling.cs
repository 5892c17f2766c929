namespace JabCluster.Benchmarks;

internal static class Scaling
{
    public static void Threads()
    {
        foreach (
            (string name, RunRequest request) in new[]
            {
                ("plain", Timing.Standard with { Replicates = 50_000_000 }),
                ("coupled JAB", Timing.Standard with { Jab = JabMethod.Coupled, Replicates = 4_000_000 }),
            }
        )
        {
            Console.WriteLine(
                $"{name, -12} two threads are "
                    + $"{Timing.Seconds(Timing.Ar800, request) / Timing.Seconds(Timing.Ar800, request, threads: 2):F2} × one"
            );
        }
    }

    public static void Sizes()
    {
        int[] rows = [1000, 10_000, 100_000, 1_000_000];
        DataSet[] series = Array.ConvertAll(rows, count => DataSet.Of(Timing.Autoregressive(count)));
        foreach (
            (string name, RunRequest request) in new[]
            {
                ("default options", new RunRequest()),
                ("jab off, ℓ = 8", Timing.Standard),
            }
        )
        {
            Steps(
                $"rows, {name}, 10,000 replicates",
                rows.Zip(series, (count, data) => ((long)count, Timing.Seconds(data, request with { Replicates = 10_000 })))
            );
        }

        Steps(
            "replicates, default options",
            new long[] { 10_000, 100_000, 1_000_000, 10_000_000 }.Select(count =>
                (count, Timing.Seconds(Timing.Ar800, new RunRequest { Replicates = count }))
            )
        );
    }

    private static void Steps(string title, IEnumerable<(long Size, double Seconds)> steps)
    {
        Console.WriteLine(title);
        double? before = null;
        foreach ((long size, double seconds) in steps)
        {
            Console.WriteLine($"{size, 14:N0} {seconds, 9:F4} s {seconds / before, 7:0.0 ×}");
            before = seconds;
        }
    }
}
