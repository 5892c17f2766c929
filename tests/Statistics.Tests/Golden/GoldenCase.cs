using System.Security.Cryptography;
using System.Text;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Tests;

/// <summary>A request whose answer a release has pinned. This file and the writer use only 0.1's public API.</summary>
/// <param name="Name">Names its files in the archive.</param>
/// <param name="Request">The request as JSON.</param>
/// <param name="Data">The name of its data set; null for a campaign.</param>
internal sealed record GoldenCase(string Name, string Request, string? Data)
{
    public static string ArchivePath { get; } =
        Path.Combine(Repository.Root, "tests", "Statistics.Tests", "Golden", "release-0.1.zip");

    public static StatisticRegistry Registry { get; } = new StatisticRegistry().Add("own-mean-square", new MeanSquare());

    public JobPlan Plan() => JobPlan.Create(JabJson.ReadRequest(Request), ReadData(), Registry);

    /// <summary>All that is pinned. The details are bulky, so a hash stands for them.</summary>
    public string Outcome(JobResult result, long replicatesDrawn)
    {
        string details = Convert.ToHexString(SHA256.HashData(Encoding.UTF8.GetBytes(JabJson.Write(result))));
        return $"{JabJson.Write(result.AsRequested(JabJson.ReadRequest(Request)))}\ndrawn: {replicatesDrawn}\nwith details: "
            + $"{details}\n";
    }

    public DataSet? ReadData() =>
        Data switch
        {
            null => null,
            "nile" => Series.Nile,
            "short" => DataSet.Of(Series.Sunspots.Values().AsMemory(0, 40)),
            "ar800" => Series.Load("ar1-800.csv", "x"),
            "pair" => new DataSet([
                .. Series
                    .Load("returns.csv", "dax", "ftse")
                    .Columns.Select(column => column with { Values = column.Values[..60] }),
            ]),
            "long" => DataSet.Of(Series.Autoregressive(150_000, 0.5, seed: 1)),
            _ => throw new InvalidOperationException($"There is no data set '{Data}'."),
        };

    private sealed class MeanSquare : CustomStatistic
    {
        public override void Evaluate(IReadOnlyList<DataColumn> columns, ReadOnlySpan<double> weights, Span<double> values)
        {
            ReadOnlySpan<double> series = columns[0].Values.Span;
            double squares = 0,
                total = 0;
            for (int row = 0; row < weights.Length; row++)
            {
                squares += weights[row] * series[row] * series[row];
                total += weights[row];
            }

            values[0] = squares / total;
        }
    }
}
