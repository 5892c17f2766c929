namespace JabCluster.Statistics;

/// <summary>
/// A value that one thread makes when it is first needed. A failure is not kept, as <see cref="Lazy{T}"/> would keep it, so a
/// shard that ran out of memory can succeed when it is tried again.
/// </summary>
internal sealed class Deferred<T>
{
    private readonly Lock _gate = new();

    // Null once the value is made, which also frees what it was made from.
    private volatile Func<T>? _make;
    private T _value = default!;

    public Deferred(Func<T> make) => _make = make;

    public Deferred(T value) => _value = value;

    public bool IsValueCreated => _make is null;

    public T Value => IsValueCreated ? _value : Make();

    private T Make()
    {
        lock (_gate)
        {
            if (_make is Func<T> make)
            {
                _value = make();
                _make = null;
            }

            return _value;
        }
    }
}
