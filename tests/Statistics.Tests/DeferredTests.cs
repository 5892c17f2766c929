namespace JabCluster.Statistics.Tests;

public class DeferredTests
{
    [Fact]
    public void A_failure_is_not_kept_but_a_value_is()
    {
        int attempts = 0;
        var value = new Deferred<int>(() => ++attempts == 1 ? throw new InsufficientMemoryException() : attempts);

        Assert.Throws<InsufficientMemoryException>(() => value.Value);
        Assert.Equal((2, 2), (value.Value, value.Value));
    }
}
