namespace JabCluster.Statistics.Campaigns;

/// <summary>A stationary ARMA process with independent or GARCH(1,1) innovations.</summary>
internal sealed class ArmaProcess
{
    /// <summary>The burn-in lasts until the start's effect has shrunk by this factor.</summary>
    private const double Forgotten = 1e-9;

    private readonly double[] _ar;
    private readonly double[] _ma;

    public ArmaProcess(CampaignModel model, string path)
    {
        CampaignLimits.RequireCount($"{path}.ar", model.Ar, 0, CampaignLimits.Order);
        CampaignLimits.RequireCount($"{path}.ma", model.Ma, 0, CampaignLimits.Order);
        CampaignLimits.Require(
            model.Ma.Append(model.Mean).All(value => Math.Abs(value) <= 1e12),
            $"{path}: mean and ma must lie within ±1e12."
        );
        CampaignLimits.Require(
            model.Scale is >= 1e-12 and <= 1e12,
            $"{path}.scale must be from 1e-12 to 1e12, not {model.Scale}."
        );
        _ar = [.. model.Ar];
        _ma = [.. model.Ma];
        Garch = model.Garch;
        Mean = model.Mean;
        Scale = model.Scale;
        Innovations = Innovations.Parse(model.Innovations, $"{path}.innovations");
        CampaignLimits.Require(
            IsStationary(_ar),
            $"{path} is not stationary: its AR polynomial has a root on or inside the unit circle. "
                + $"For AR(1), the coefficient must lie strictly between -1 and 1."
        );
        double burnIn = Memory() + GarchMemory(path);
        CampaignLimits.Require(
            burnIn <= CampaignLimits.BurnIn,
            $"{path} is so nearly non-stationary that it does not forget its start within the limit of "
                + $"{CampaignLimits.BurnIn:N0} steps."
        );
        BurnIn = (int)burnIn;
    }

    public Innovations Innovations { get; }

    public Garch? Garch { get; }

    public double Mean { get; }

    public double Scale { get; }

    public int BurnIn { get; }

    /// <summary>The variance of one shock; NaN if it has none.</summary>
    public double ShockVariance =>
        Scale * Scale * (Garch is null ? Innovations.Variance : Garch.Omega / (1 - Garch.Alpha - Garch.Beta));

    /// <summary>What decides the draws, spelt one way. It is part of every stored result.</summary>
    public string Identity =>
        FormattableString.Invariant(
            $"{Spell(_ar)};{Spell(_ma)};{Innovations.Name};{Spell(Garch is null ? [] : [Garch.Omega, Garch.Alpha, Garch.Beta])}"
        );

    /// <summary>A model of the time for one series.</summary>
    public double Seconds(int rows, CostModel costs) =>
        (rows + BurnIn) * (costs.Innovation + (costs.ArmaTerm * (_ar.Length + _ma.Length)));

    public ReadOnlyMemory<double> Simulate(Random random, int rows)
    {
        double[] series = new double[BurnIn + rows];
        Innovations.Fill(random, series);
        if (Garch is Garch garch)
        {
            double variance = garch.Omega / (1 - garch.Alpha - garch.Beta);
            foreach (ref double shock in series.AsSpan())
            {
                shock *= Math.Sqrt(variance / Innovations.Variance);
                variance = garch.Omega + (garch.Alpha * shock * shock) + (garch.Beta * variance);
            }
        }

        Filter(series);
        foreach (ref double value in series.AsSpan(BurnIn))
        {
            value = Mean + (Scale * value);
        }

        return series.AsMemory(BurnIn);
    }

    /// <summary>ψ in w(t) = Σ ψ(j) e(t−j), until it is negligible and then for some lags more.</summary>
    public double[] Weights(int extraLags)
    {
        double[] response = new double[(2 * BurnIn) + extraLags + 1];
        response[0] = 1;
        Filter(response);
        return response;
    }

    private static string Spell(double[] values) =>
        string.Join(',', values.Select(value => FormattableString.Invariant($"{value + 0.0}")));

    /// <summary>
    /// The Levinson recursion run backwards: stationary exactly when every partial autocorrelation is inside (−1, 1).
    /// </summary>
    private static bool IsStationary(double[] ar)
    {
        if (ar is not [.. double[] shorter, double last])
        {
            return true;
        }

        return Math.Abs(last) < 1 - 1e-12
            && IsStationary([
                .. shorter.Select((coefficient, i) => (coefficient + (last * shorter[^(i + 1)])) / (1 - (last * last))),
            ]);
    }

    /// <summary>Turns shocks into the process in place, starting from zeros.</summary>
    private void Filter(double[] series)
    {
        (double[] ar, double[] ma) = (_ar, _ma);
        for (int t = series.Length - 1; t > 0 && ma.Length > 0; t--)
        {
            series[t] += Arma.Past(ma, series, t);
        }

        for (int t = 1; t < series.Length && ar.Length > 0; t++)
        {
            series[t] += Arma.Past(ar, series, t);
        }
    }

    /// <summary>The steps until the response to one shock has died away.</summary>
    private int Memory() => new Arma(_ar).Memory(CampaignLimits.BurnIn + 1, Forgotten) + _ma.Length;

    private double GarchMemory(string path)
    {
        if (Garch is null)
        {
            return 0;
        }

        CampaignLimits.Require(
            Garch is { Omega: >= 1e-24 and <= 1e24, Alpha: >= 0, Beta: >= 0 },
            $"{path}.garch needs an omega from 1e-24 to 1e24, and an alpha and a beta that are not negative."
        );
        CampaignLimits.Require(
            Garch.Alpha + Garch.Beta < 1,
            $"{path} is not stationary with a finite variance: GARCH needs alpha + beta below 1."
        );
        CampaignLimits.Require(
            double.IsFinite(Innovations.Variance),
            $"{path}.garch needs innovations with a variance, which {Innovations.Name} lacks."
        );
        return Math.Ceiling(Math.Log(Forgotten) / Math.Log(Garch.Alpha + Garch.Beta));
    }
}
