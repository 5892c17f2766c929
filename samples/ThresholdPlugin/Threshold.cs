using System.Text.Json;
using MathNet.Numerics.Distributions;

namespace JabCluster.Samples;

/// <summary>An autoregression that is more persistent near zero than far from it. It is symmetric, so its mean is zero.</summary>
public sealed class Threshold : IGenerator
{
    private const int BurnIn = 200;
    private const double Border = 2;

    public DataSet Generate(int n, JsonElement parameters, Random random)
    {
        double inner = parameters.GetProperty("inner").GetDouble();
        double outer = parameters.GetProperty("outer").GetDouble();
        double[] series = new double[BurnIn + n];
        for (int t = 1; t < series.Length; t++)
        {
            double coefficient = Math.Abs(series[t - 1]) < Border ? inner : outer;
            series[t] = (coefficient * series[t - 1]) + Normal.Sample(random, 0, 1);
        }

        return DataSet.Of(series.AsMemory(BurnIn));
    }

    public double? EstimatedSeconds(int n) => 3e-8 * (BurnIn + n);
}
