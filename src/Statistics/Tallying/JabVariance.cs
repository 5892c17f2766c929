using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>A JAB variance with its simulation noise measured and removed.</summary>
/// <param name="Raw">Lahiri (2.7) from all replicates.</param>
/// <param name="Noise">What simulation adds to that, on average.</param>
/// <param name="Error">The Monte Carlo standard error of their difference.</param>
/// <param name="Effects">φ⁽ⁱ⁾ − φ for each window.</param>
/// <param name="EffectErrors">Their Monte Carlo standard errors.</param>
internal sealed record JabVariance(double Raw, double Noise, double Error, double[] Effects, double[] EffectErrors)
{
    public double Variance => Raw - Noise;

    public bool IsResolved => Variance > 3 * Error;

    /// <summary>Lahiri (2.7): (N − m)/m times the mean squared effect.</summary>
    public static double Of(ReadOnlySpan<double> effects, int blocks, int delete) =>
        (double)(blocks - delete) / delete * Sums.Dot(effects, effects) / effects.Length;

    /// <summary>
    /// A group's own quantile is biased by the group's smallness, so each group's effect is its jackknife pseudo-value, shifted
    /// to average to the effect from all replicates. For a plain average it is the group's own effect.
    /// </summary>
    /// <param name="collections">The whole collection, then each window.</param>
    /// <param name="blocks">N.</param>
    /// <param name="delete">m.</param>
    public static JabVariance FromGroups(IReadOnlyList<GroupedValue> collections, int blocks, int delete)
    {
        GroupedValue whole = collections[0];
        int groups = whole.WithoutGroup.Length,
            windows = collections.Count - 1;
        double[] effects = new double[windows],
            errors = new double[windows],
            withoutGroup = new double[groups],
            deviations = new double[groups];
        for (int window = 0; window < windows; window++)
        {
            GroupedValue deleted = collections[window + 1];
            double effect = effects[window] = deleted.Value - whole.Value;
            for (int group = 0; group < groups; group++)
            {
                deviations[group] = (groups - 1) * (whole.WithoutGroup[group] - deleted.WithoutGroup[group]);
            }

            Sums.Centre(deviations);
            double squares = Sums.Dot(deviations, deviations);
            errors[window] = Math.Sqrt(squares / (groups - 1) / groups);
            for (int group = 0; group < groups; group++)
            {
                double shift = deviations[group] / (groups - 1),
                    otherSquares = squares - (groups * shift * deviations[group]);
                withoutGroup[group] += ((effect - shift) * (effect - shift)) - (otherSquares / (groups - 2) / (groups - 1));
            }
        }

        double factor = (double)(blocks - delete) / delete / windows;
        return new JabVariance(
            Of(effects, blocks, delete),
            Of(errors, blocks, delete),
            groups < 3 ? double.NaN : factor * GroupedValue.JackknifeError(withoutGroup),
            effects,
            errors
        );
    }

    /// <param name="values">The answer on the whole collection, then without each window.</param>
    /// <param name="blocks">N.</param>
    /// <param name="delete">m.</param>
    /// <returns>Null if there are no windows.</returns>
    public static JabVariance? FreeOfNoise(double[] values, int blocks, int delete)
    {
        double[] effects = Array.ConvertAll(values[1..], value => value - values[0]);
        return effects.Length == 0
            ? null
            : new JabVariance(Of(effects, blocks, delete), 0, 0, effects, new double[effects.Length]);
    }

    public static JabVariance Read(BinaryReader reader) =>
        new(reader.ReadDouble(), reader.ReadDouble(), reader.ReadDouble(), reader.ReadDoubles(), reader.ReadDoubles());

    /// <summary>
    /// How many times the replicates would bring the error down to a share of the variance. The squared error goes as
    /// noise · (variance + noise), and the noise as 1/K.
    /// </summary>
    /// <param name="share">The relative error wanted.</param>
    /// <param name="likely">A guess of the true variance.</param>
    public double GrowthFor(double share, double likely)
    {
        double wanted = share * likely / Error,
            noiseRatio = Noise / likely;
        double newRatio = (Math.Sqrt(1 + (4 * wanted * wanted * noiseRatio * (1 + noiseRatio))) - 1) / 2;
        return noiseRatio / newRatio;
    }

    /// <summary>Adds the error of having smoothed a law whose answers jump in steps of this size.</summary>
    public JabVariance WithGrain(double grain, int blocks, int delete)
    {
        // A window lies anywhere in its step, and the whole collection may lie at the edge of its own.
        double hidden = (double)(blocks - delete) / delete * grain * grain * ((1.0 / 12) + (1.0 / 4));
        double crossTerm = 2 * Math.Sqrt(Math.Max(0, Variance) * hidden / Effects.Length);
        return this with { Error = Error + hidden + crossTerm };
    }

    /// <summary>Adds the most that the variance could move if each collection's answer were off by up to its blur.</summary>
    public JabVariance WithBlurs(double[] blurs, int blocks, int delete)
    {
        double change = 2 * blurs[0] * Math.Abs(Sums.Total(Effects));
        for (int window = 0; window < Effects.Length; window++)
        {
            double both = blurs[0] + blurs[window + 1];
            change += (2 * Math.Abs(Effects[window]) * blurs[window + 1]) + (both * both);
        }

        return this with
        {
            Error = Error + ((double)(blocks - delete) / delete * change / Effects.Length),
        };
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write(Raw);
        writer.Write(Noise);
        writer.Write(Error);
        writer.WriteDoubles(Effects);
        writer.WriteDoubles(EffectErrors);
    }
}

/// <summary>A value from all replicates, and from all but each group in turn.</summary>
internal sealed record GroupedValue(double Value, double[] WithoutGroup)
{
    public double Error => JackknifeError([.. WithoutGroup]);

    /// <summary>Overwrites its argument.</summary>
    public static double JackknifeError(double[] withoutGroup)
    {
        Sums.Centre(withoutGroup);
        return withoutGroup.Length < 2
            ? double.NaN
            : Math.Sqrt(Sums.Dot(withoutGroup, withoutGroup) * (withoutGroup.Length - 1) / withoutGroup.Length);
    }
}
