using static JabCluster.Benchmarks.ScreeningStudy;

namespace JabCluster.Benchmarks;

/// <summary>What an automatic burn-in gains after a transient, what it costs without one, and how long it takes.</summary>
internal static class BurnInStudy
{
    private static readonly RunRequest Plain = new() { Replicates = 1000, Jab = JabMethod.Off };
    private static readonly RunRequest Automatic = Plain with { BurnIn = BurnIn.Auto };

    public static void Coverage()
    {
        AfterTransient();
        Console.WriteLine();
        WhenStationary();
    }

    public static void Time()
    {
        Header("Rows", ["Automatic burn-in, ms", "All checks, ms", "The checks of four chains, ms"]);
        foreach (int rows in (int[])[100, 1000, 10_000, 100_000, 1_000_000, 10_000_000])
        {
            double[][] clean = CleanModel.Named("AR 0.9").Draw(rows, 0);
            var one = new Analysis(Plain, DataSet.OfChains(clean), null);
            var four = new Analysis(Plain, DataSet.OfChains([.. clean[0].Chunk(rows / 4)]), null);
            Add(clean[0], row => 20 * Math.Exp(-20.0 * row / rows));
            var settling = DataSet.OfChains(clean);
            Func<object>[] jobs = [() => StartCut.Of(Automatic, settling), () => new DataChecks(one), () => new DataChecks(four)];
            Row($"{rows:N0}", jobs.Select(job => $"{Milliseconds(job, Math.Max(1, 2_000_000 / rows)):#,0.##}"));
        }
    }

    private static void AfterTransient()
    {
        const int Runs = 1000;
        (string Model, double Sd, int Rows)[] cells =
        [
            ("Independent", 1, 200),
            ("Independent", 1, 1000),
            ("AR 0.8", 1 / 0.6, 200),
            ("AR 0.8", 1 / 0.6, 1000),
            ("Four chains, AR 0.9", 1 / Math.Sqrt(0.19), 1000),
        ];
        (double Size, int Parts, bool IsWild)[] transients = [(10, 20, false), (100, 50, true), (3, 20, false), (5, 10, false)];
        Header("Start, in sd", cells.Select(cell => $"{cell.Model}, {cell.Rows:N0}"));
        foreach ((double size, int parts, bool isWild) in transients)
        {
            Row(
                $"{size}, fading over n/{parts}{(isWild ? ", first row 10¹²" : "")}",
                cells.Select(cell =>
                {
                    var model = CleanModel.Named(cell.Model);
                    DataSet Draw(int run)
                    {
                        double[][] chains = model.Draw(cell.Rows, run);
                        foreach (double[] chain in chains)
                        {
                            Add(chain, row => size * cell.Sd * Math.Exp(-(double)parts * row / chain.Length));
                            chain[0] = isWild ? 1e12 : chain[0];
                        }

                        return DataSet.OfChains(chains);
                    }

                    return $"{Enumerable.Range(0, Runs).Average(run => Covers(Draw(run), Automatic, model.Mean)):0.000}";
                })
            );
        }
    }

    /// <summary>Only a series that is cut can change its answer, so only those are run both ways.</summary>
    private static void WhenStationary()
    {
        const int Runs = 2000;
        int[] sizes = [50, 200, 1000];
        Header("Series cut; coverage lost", sizes.Select(rows => $"{rows:N0}"));
        foreach (CleanModel model in CleanModel.All)
        {
            Row(
                model.Name,
                sizes.Select(rows =>
                {
                    DataSet[] cut =
                    [
                        .. Enumerable
                            .Range(0, Runs)
                            .Select(run => DataSet.OfChains(model.Draw(rows, run)))
                            .Where(data => StartCut.Of(Automatic, data).Dropped.Sum() > 0),
                    ];
                    double lost = cut.Sum(data => Covers(data, Plain, model.Mean) - Covers(data, Automatic, model.Mean));
                    return $"{100.0 * cut.Length / Runs:0.0}%; {lost / Runs:0.000}";
                })
            );
        }
    }

    private static double Covers(DataSet data, RunRequest request, double truth)
    {
        CalibratedInterval interval = Timing.Once(data, request).Result.Estimates[0].Calibrated!;
        return interval.Lower > truth || interval.Upper < truth ? 0 : 1;
    }

    /// <summary>Processor time, which other work on the machine hardly changes. The first round compiles the code.</summary>
    private static double Milliseconds(Func<object> job, int repeats) =>
        Enumerable
            .Range(0, 2)
            .Min(_ =>
            {
                TimeSpan start = Environment.CpuUsage.TotalTime;
                for (int repeat = 0; repeat < repeats; repeat++)
                {
                    job();
                }

                return (Environment.CpuUsage.TotalTime - start).TotalMilliseconds / repeats;
            });
}
