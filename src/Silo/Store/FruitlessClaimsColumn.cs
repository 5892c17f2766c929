namespace JabCluster.Silo;

/// <summary>
/// The column <c>fruitless_claims</c>, which silos of 0.1 share. They fail a job once its low 32 bits count twenty claims, even a
/// job that they merely cannot read. So those bits start at the least integer, and later silos count in the high 32.
/// </summary>
internal static class FruitlessClaimsColumn
{
    public const long None = 1L << 31;
    public const long One = 1L << 32;

    public static int Count(long column) => (int)(column / One);
}
