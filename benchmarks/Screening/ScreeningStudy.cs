namespace JabCluster.Benchmarks;

/// <summary>How often the warnings about the data fire, on clean series and on planted faults.</summary>
internal static class ScreeningStudy
{
    private static readonly string[] Codes = ["transient", "dominant-row", "stuck", "seasonal", "chains-disagree"];

    public static void FalseAlarms()
    {
        int[] sizes = [30, 100, 300, 1000, 10_000];
        Header("Model", sizes.Select(rows => $"{rows:N0}"));
        foreach (CleanModel model in CleanModel.All)
        {
            Row(model.Name, sizes.Select(rows => FalseAlarms(model, rows, runs: rows > 1000 ? 300 : 1000)));
        }
    }

    public static void Power()
    {
        const int Runs = 400;
        (string Name, string Code, int Chains, Action<double[][], double> Plant)[] faults =
        [
            ("Start 5 sd off, fading over n/20", "transient", 1, (x, sd) =>
                Add(x[0], t => 5 * sd * Math.Exp(-20.0 * t / x[0].Length))
            ),
            ("Start 10 sd off, fading over n/20", "transient", 1, (x, sd) =>
                Add(x[0], t => 10 * sd * Math.Exp(-20.0 * t / x[0].Length))
            ),
            ("One row 25 sd off", "dominant-row", 1, (x, sd) => x[0][x[0].Length / 3] += 25 * sd),
            ("The last tenth stuck", "stuck", 1, (x, _) => x[0].AsSpan(^(x[0].Length / 10)..).Fill(x[0][^1])),
            ("Sine of period 12, amplitude 1 sd", "period 12 ", 1, (x, sd) => Add(x[0], t => sd * Math.Sin(Math.Tau * t / 12))),
            ("Sine of period 12, amplitude 2 sd", "period 12 ", 1, (x, sd) =>
                Add(x[0], t => 2 * sd * Math.Sin(Math.Tau * t / 12))
            ),
            ("Every seventh row 2 sd off", "period 7 ", 1, (x, sd) => Add(x[0], t => t % 7 == 0 ? 2 * sd : 0)),
            ("One of four chains 2 sd off", "chains-disagree", 4, (x, sd) => Add(x[0], _ => 2 * sd)),
        ];
        (string Model, double Sd, int Rows)[] cells =
        [
            ("Independent", 1, 100),
            ("Independent", 1, 1000),
            ("AR 0.8", 1 / 0.6, 100),
            ("AR 0.8", 1 / 0.6, 1000),
        ];
        Header("Fault", cells.Select(cell => $"{cell.Model}, {cell.Rows:N0}"));
        foreach ((string name, string code, int chains, Action<double[][], double> plant) in faults)
        {
            Row(
                name,
                cells.Select(cell =>
                {
                    int found = Enumerable
                        .Range(0, Runs)
                        .Count(run =>
                        {
                            double[][] values = (CleanModel.Named(cell.Model) with { Chains = chains }).Draw(cell.Rows, run);
                            plant(values, cell.Sd);
                            return Checks(values)
                                .Warnings.Any(warning =>
                                    warning.Code == code || warning.Message.Contains(code, StringComparison.Ordinal)
                                );
                        });
                    return $"{100.0 * found / Runs:0}%";
                })
            );
        }
    }

    public static void RHatByChance()
    {
        const int Runs = 1000;
        int[] lengths = [25, 100, 250, 1000];
        Header("Above 1.05 → warned, by rows in a chain", lengths.Select(rows => $"{rows:N0}"));
        foreach (CleanModel model in CleanModel.All.Where(model => model.Chains > 1))
        {
            Row(
                model.Name,
                lengths.Select(rows =>
                {
                    DataChecks[] checks =
                    [
                        .. Enumerable.Range(0, Runs).Select(run => Checks(model.Draw(rows * model.Chains, run))),
                    ];
                    int above = checks.Count(check => check.RHat > RHat.Bar);
                    int warned = checks.Count(check => check.Warnings.Any(warning => warning.Code == "chains-disagree"));
                    return $"{100.0 * above / Runs:0.0}% → {100.0 * warned / Runs:0.0}%";
                })
            );
        }
    }

    public static void Add(double[] values, Func<int, double> added)
    {
        for (int row = 0; row < values.Length; row++)
        {
            values[row] += added(row);
        }
    }

    public static void Header(string first, IEnumerable<string> others)
    {
        string[] names = [.. others];
        Row(first, names);
        Console.WriteLine($"|---|{string.Concat(names.Select(_ => "--:|"))}");
    }

    public static void Row(string first, IEnumerable<string> others) =>
        Console.WriteLine($"| {first} | {string.Join(" | ", others)} |");

    /// <summary>The share of runs with any of the warnings, and the commonest where that is notable.</summary>
    private static string FalseAlarms(CleanModel model, int rows, int runs)
    {
        const double Notable = 0.03;
        string[][] fired =
        [
            .. Enumerable
                .Range(0, runs)
                .Select(run => Checks(model.Draw(rows, run)).Warnings.Select(warning => warning.Code).Intersect(Codes).ToArray()),
        ];
        double share = (double)fired.Count(codes => codes.Length > 0) / runs;
        string commonest = share < Notable ? "" : $" ({Codes.MaxBy(code => fired.Count(codes => codes.Contains(code)))})";
        return $"{100 * share:0.0}%{commonest}";
    }

    private static DataChecks Checks(double[][] chains) => new Analysis(new RunRequest(), DataSet.OfChains(chains), null).Checks;
}
