namespace JabCluster.Soak;

/// <summary>A job to come.</summary>
/// <param name="Recipe">What it computes.</param>
/// <param name="Owner">Who submits it.</param>
/// <param name="IdempotencyKey">Used once by each owner, so that owners who shared their keys would collide.</param>
/// <param name="Silo">The silo that is tried first.</param>
/// <param name="CancelAfterSeconds">Null to let it finish.</param>
internal sealed record Order(Recipe Recipe, ApiKey Owner, string IdempotencyKey, int Silo, double? CancelAfterSeconds)
{
    /// <summary>An endless stream of orders, of which the given share is cancelled within the given time.</summary>
    public static IEnumerable<Order> Stream(
        string name,
        IReadOnlyList<Recipe> recipes,
        int seed,
        double cancelledShare = 0,
        double cancelWithinSeconds = 0
    )
    {
        var random = new Random(seed);
        for (int number = 0; ; number++)
        {
            foreach (ApiKey owner in ApiKey.Submitters)
            {
                yield return new Order(
                    recipes[random.Next(recipes.Count)],
                    owner,
                    IdempotencyKey: $"{name}-{number}",
                    Silo: random.Next(Cluster.Size),
                    CancelAfterSeconds: random.NextDouble() < cancelledShare ? random.NextDouble() * cancelWithinSeconds : null
                );
            }
        }
    }
}
