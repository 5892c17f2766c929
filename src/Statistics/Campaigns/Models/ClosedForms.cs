using System.Globalization;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace JabCluster.Statistics.Campaigns;

/// <summary>The values of built-in statistics on the law of an untransformed process.</summary>
internal static class ClosedForms
{
    /// <summary>
    /// One value for each component, NaN where the law has none; null if there is no closed form. The statistic must be valid.
    /// </summary>
    public static double[]? Of(ArmaProcess process, string statistic)
    {
        string[] parts = statistic.Trim().ToLowerInvariant().Split(':');
        double argument =
            parts.Length == 2 && double.TryParse(parts[1], NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                ? number
                : 0;
        double[] weights = process.Weights((int)Math.Min(argument, FormulaParser.MaxLag));
        double Products(int lag) => Sums.Dot(weights.AsSpan(lag), weights);
        double Cumulant(int order) => weights.Sum(weight => Math.Pow(weight, order)) / Math.Pow(Products(0), order / 2.0);
        double variance = process.ShockVariance * Products(0),
            sd = Math.Sqrt(variance);
        Innovations law = process.Innovations;
        bool isLinear = process.Garch is null,
            isNormal = isLinear && law.Name == "normal";
        bool isIndependent = isLinear && !weights.AsSpan(1).ContainsAnyExcept(0);
        return parts[0] switch
        {
            "mean" => [process.Mean],
            "trend" => [0],
            "median" or "trimmed-mean" or "huber" when law.IsSymmetric => [process.Mean],
            "variance" => [variance],
            "sd" => [sd],
            "sharpe" => [process.Mean / sd],
            "autocovariance" => [process.ShockVariance * Products((int)argument)],

            // Sample autocorrelations converge to these even without a variance (Davis and Resnick 1985).
            "autocorrelation" => [Products((int)argument) / Products(0)],
            "ar" => YuleWalker((int)argument, Products, process.Mean),
            "skewness" when isLinear => [law.Skewness * Cumulant(3)],
            "kurtosis" when isLinear => [law.ExcessKurtosis * Cumulant(4)],
            "quantile" when isNormal => [Normal.InvCDF(process.Mean, sd, argument)],
            "shortfall" when !law.HasMean => [double.NaN],
            "shortfall" when isNormal => [process.Mean - (sd * Normal.PDF(0, 1, Normal.InvCDF(0, 1, argument)) / argument)],
            "shortfall" when isIndependent && law.Freedom is double freedom && argument < 1 =>
            [
                process.Mean + (process.Scale * StudentShortfall(freedom, argument)),
            ],
            "sortino" when double.IsNaN(variance) => [double.NaN],
            "sortino" when process.Mean == 0 => [0],
            "sortino" when isNormal => [NormalSortino(process.Mean / sd)],
            "gini-difference" when isNormal => [2 * sd / Math.Sqrt(Math.PI)],
            "gini-difference" when !law.HasMean => [double.NaN],
            _ => null,
        };
    }

    private static double StudentShortfall(double freedom, double share)
    {
        double quantile = StudentT.InvCDF(0, 1, freedom, share);
        return -(freedom + (quantile * quantile)) / (freedom - 1) * StudentT.PDF(0, 1, freedom, quantile) / share;
    }

    private static double NormalSortino(double sharpe) =>
        sharpe / Math.Sqrt(((1 + (sharpe * sharpe)) * Normal.CDF(0, 1, -sharpe)) - (sharpe * Normal.PDF(0, 1, sharpe)));

    private static double[] YuleWalker(int order, Func<int, double> covariance, double mean)
    {
        double[] lags = [.. Enumerable.Range(0, order + 1).Select(covariance)];
        Vector<double> slopes = Matrix<double>
            .Build.Dense(order, order, (i, j) => lags[Math.Abs(i - j)])
            .Solve(Vector<double>.Build.Dense(lags[1..]));

        // Coefficients past the true order are rounding error.
        slopes.CoerceZero(1e-12);
        return [.. slopes, mean * (1 - slopes.Sum())];
    }
}
