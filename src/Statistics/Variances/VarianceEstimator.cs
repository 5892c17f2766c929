using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>One method's estimate of the covariance of θ̂, in scaled units. Read it after its steps have run.</summary>
internal abstract class VarianceEstimator
{
    public List<Warning> Warnings { get; } = [];

    public virtual bool HasCovariances => true;

    /// <summary>A model of its work.</summary>
    public virtual double Seconds(CostModel costs) => 0;

    public virtual IEnumerable<Step> Steps(Planner planner) => [];

    /// <summary>NaN where there is none.</summary>
    public abstract double Covariance(int component, int other);

    /// <summary>Adds what only this method reports.</summary>
    public virtual VarianceEstimate WithDetails(int component, VarianceEstimate estimate) => estimate;
}

/// <summary>A lag window on the influence values (Künsch 2.14).</summary>
internal sealed class InfluenceEstimator(Functional statistic, IReadOnlyList<double> lagWeights) : VarianceEstimator
{
    public override double Seconds(CostModel costs) =>
        costs.LagProduct * statistic.SampleSize * lagWeights.Count * statistic.Components.Count * statistic.Components.Count;

    public override double Covariance(int component, int other)
    {
        double covariance =
            LagWindows.LongRunCovariance(
                statistic.InfluenceValues[component],
                statistic.InfluenceValues[other],
                lagWeights,
                statistic.Chains
            ) / statistic.SampleSize;
        if (component != other || covariance >= 0)
        {
            return covariance;
        }

        Warnings.Add(
            WarningKind.NegativeVariance.Saying(
                $"These lag weights give '{statistic.Components[component].Name}' a negative variance, "
                    + $"so it has no standard error. Parzen's and Bartlett's windows never do."
            )
        );
        return double.NaN;
    }
}
