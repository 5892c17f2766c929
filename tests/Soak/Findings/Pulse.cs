namespace JabCluster.Soak;

/// <summary>A time without a sign of life, on the run's clock.</summary>
internal readonly record struct Gap(double From, double To)
{
    public double Seconds => To - From;
}

/// <summary>The gaps between the signs of life of one thing, while any are expected of it.</summary>
internal sealed class Pulse
{
    private readonly Lock _changing = new();
    private readonly List<Gap> _gaps = [];
    private double? _last;

    public IReadOnlyList<Gap> Gaps
    {
        get
        {
            lock (_changing)
            {
                return [.. _gaps];
            }
        }
    }

    public void Start()
    {
        lock (_changing)
        {
            _last = Clock.Now;
        }
    }

    public void Beat() => CloseGap(goesOn: true);

    public void Stop() => CloseGap(goesOn: false);

    private void CloseGap(bool goesOn)
    {
        lock (_changing)
        {
            if (_last is double last)
            {
                double now = Clock.Now;
                _gaps.Add(new Gap(last, now));
                _last = goesOn ? now : null;
            }
        }
    }
}
