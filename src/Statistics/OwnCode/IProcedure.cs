using System.Text.Json;

namespace JabCluster.Statistics;

/// <summary>A method of your own for a campaign. Many threads call one instance at once.</summary>
public interface IProcedure
{
    /// <summary>What the method makes of one data set. An exception fails that run only.</summary>
    /// <param name="data">The run's.</param>
    /// <param name="parameters">The analysis's, as a JSON object.</param>
    /// <param name="random">The run's own stream, which must be all the randomness that it uses.</param>
    ProcedureAnswer Analyse(DataSet data, JsonElement parameters, Random random);

    /// <inheritdoc cref="IGenerator.EstimatedSeconds"/>
    double? EstimatedSeconds(int n) => null;
}

/// <summary>What a procedure found. Leave out what it never gives, and use NaN for what it could not find this time.</summary>
public sealed record ProcedureAnswer
{
    /// <summary>Its estimate of the analysis's statistic.</summary>
    public double? Estimate { get; init; }

    /// <summary>The estimate's standard error.</summary>
    public double? StandardError { get; init; }

    /// <summary>The lower end of its interval. Without an upper one, the interval is one-sided.</summary>
    public double? Lower { get; init; }

    /// <summary>The upper end of its interval.</summary>
    public double? Upper { get; init; }

    /// <summary>The p-value of its test.</summary>
    public double? PValue { get; init; }

    /// <summary>Up to 32 more numbers, under names that are the same in every run.</summary>
    public IReadOnlyDictionary<string, double>? Others { get; init; }
}
