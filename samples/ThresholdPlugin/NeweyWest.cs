using System.Text.Json;

namespace JabCluster.Samples;

/// <summary>The usual 95% interval for a mean, from Newey and West's (1987) variance with 4 (n/100)^(2/9) lags.</summary>
public sealed class NeweyWest : IProcedure
{
    private const double NormalCritical = 1.959964;

    public ProcedureAnswer Analyse(DataSet data, JsonElement parameters, Random random)
    {
        double[] values = data.Columns[0].Values.ToArray();
        int n = values.Length;
        double mean = values.Average();
        int lags = (int)(4 * Math.Pow(n / 100.0, 2.0 / 9));
        double Autocovariance(int lag) =>
            Enumerable.Range(lag, n - lag).Sum(t => (values[t] - mean) * (values[t - lag] - mean)) / n;

        double longRun = Autocovariance(0);
        for (int lag = 1; lag <= lags; lag++)
        {
            longRun += 2 * (1 - (lag / (lags + 1.0))) * Autocovariance(lag);
        }

        double error = Math.Sqrt(longRun / n);
        return new ProcedureAnswer
        {
            Estimate = mean,
            StandardError = error,
            Lower = mean - (NormalCritical * error),
            Upper = mean + (NormalCritical * error),
        };
    }

    public double? EstimatedSeconds(int n) => 5e-8 * n;
}
