using System.Text.Json;

namespace JabCluster.Statistics;

/// <summary>A model of your own for a campaign. Many threads call one instance at once.</summary>
public interface IGenerator
{
    /// <summary>One data set. An exception fails that run only.</summary>
    /// <param name="n">The rows that it must have.</param>
    /// <param name="parameters">The model's, as a JSON object.</param>
    /// <param name="random">The run's own stream, which must be all the randomness that it uses.</param>
    DataSet Generate(int n, JsonElement parameters, Random random);

    /// <summary>About how long one call takes, for forecasts and a server's limits; null if that is not known.</summary>
    double? EstimatedSeconds(int n) => null;
}
