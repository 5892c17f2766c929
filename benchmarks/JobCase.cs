using System.Text.RegularExpressions;
using JabCluster.Statistics.Campaigns;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Benchmarks;

/// <summary>A job whose estimates are held against what it really takes.</summary>
/// <param name="Options">A request without its braces, in which single quotes stand for double ones.</param>
/// <param name="Rows">Zero for a campaign.</param>
/// <param name="Columns">Independent autoregressions.</param>
/// <param name="IsBinary">Whether the rows are 0 or 1, which the exact and smoothed methods may decline.</param>
internal sealed partial record JobCase(string Options, int Rows, int Columns = 1, bool IsBinary = false)
{
    public static StatisticRegistry Statistics { get; } =
        new StatisticRegistry().Add("own-slow", new MeanOfLogs()).Add("own-ordered", new Drawdown());

    /// <summary>A column of a file in <c>data</c>, to use in place of simulated rows.</summary>
    public (string File, string Column)? Source { get; init; }

    /// <summary>How many equal chains the rows form.</summary>
    public int Chains { get; init; } = 1;

    public JobRequest Request
    {
        get
        {
            string kind = Rows == 0 || Options.Contains("'kind'", StringComparison.Ordinal) ? "" : "'kind':'run',";
            string json = $"{{{kind}{Options}}}".Replace('\'', '"');
            return Rows == 0 ? CampaignRequest.Parse(json) : JabJson.ReadRequest(json);
        }
    }

    public string Label =>
        LongList().Replace(Options.Replace("'", "", StringComparison.Ordinal), "$1,…,$2")
        + (Rows == 0 ? "" : $"; {Rows:N0} {(IsBinary ? "0/1 " : "")}rows")
        + (Chains > 1 ? $" in {Chains} chains" : "")
        + (Columns > 1 ? $" × {Columns}" : "")
        + (Source is var (file, column) ? $" of {file} {column}" : "");

    public JobPlan Plan() => JobPlan.Create(Request, Data(), Statistics);

    public DataSet? Data() =>
        Rows == 0
            ? null
            : new DataSet([.. Enumerable.Range(1, Columns).Select(Column)]).WithChains(
                Chains == 1 ? [] : [.. Enumerable.Range(1, Chains).Select(chain => new DataChain($"{chain}", Rows / Chains))]
            );

    [GeneratedRegex(@"(\d+)(?:,\d+){4,},(\d+)")]
    private static partial Regex LongList();

    private DataColumn Column(int number)
    {
        if (Source is var (file, column))
        {
            return new DataColumn(column, Repository.Column(file, column));
        }

        double[] values = Timing.Autoregressive(Rows, seed: number);
        foreach (ref double value in values.AsSpan())
        {
            value = IsBinary ? Convert.ToDouble(value > 0) : value + 1;
        }

        return new DataColumn(Columns == 1 ? "x" : $"x{number}", values);
    }

    /// <summary>It declares no cost, and takes several times the five nanoseconds a row that planning assumes.</summary>
    private sealed class MeanOfLogs : CustomStatistic
    {
        public override void Evaluate(IReadOnlyList<DataColumn> columns, ReadOnlySpan<double> weights, Span<double> values)
        {
            ReadOnlySpan<double> rows = columns[0].Values.Span;
            double total = 0;
            for (int row = 0; row < rows.Length; row++)
            {
                total += weights[row] * Math.Log(1 + Math.Pow(Math.Abs(rows[row]), 1.7 + Math.Sin(rows[row])));
            }

            values[0] = total / Sums.Total(weights);
        }
    }

    private sealed class Drawdown : OrderedStatistic
    {
        public override void Evaluate(IReadOnlyList<DataColumn> series, Span<double> values)
        {
            double below = 0;
            values[0] = 0;
            foreach (double change in series[0].Values.Span)
            {
                below = Math.Max(0, below - change);
                values[0] = Math.Max(values[0], below);
            }
        }
    }
}
