namespace JabCluster.Statistics;

/// <summary>The answers of one grid, with their errors from the grid before it and from any lattice in the data.</summary>
internal sealed class Convergence
{
    // The errors of a value, in standard deviations or as a probability, and the relative errors of a JAB variance:
    // those at which refining stops, and those past which the finest grid's answer is not given.
    private const double WantedValueError = 1e-5;
    private const double WantedJabError = 3e-3;
    private const double MostValueError = 2e-3;
    private const double MostJabError = 0.05;

    // Two grids can agree on a law that is too narrow for both, so the function must also have died out on every collection.
    private const double MostRemainder = 1e-3;

    // A probability this near 0 or 1 on every collection is certain, and what differs between them is rounding.
    private const double Certainty = 1e-9;

    private readonly LinearBlocks _blocks;

    /// <param name="blocks">The values and their collections.</param>
    /// <param name="measures">Cdfs and quantiles.</param>
    /// <param name="coarse">What the <see cref="InversionShard"/>s gave on the grid before.</param>
    /// <param name="fine">What they gave on this one.</param>
    /// <param name="precision">The largest relative error of a JAB variance that will do, if less than usual.</param>
    public Convergence(LinearBlocks blocks, Measure[] measures, double[] coarse, double[] fine, double? precision)
    {
        _blocks = blocks;
        int fields = measures.Length + 1;
        double[] Field(double[] tally, int field) =>
            [.. Enumerable.Range(0, tally.Length / fields).Select(collection => tally[(collection * fields) + field])];

        Answer[] onGrid = [.. measures.Select((measure, i) => Compare(measure, Field(coarse, i), Field(fine, i)))];
        Answers = [.. measures.Select((measure, i) => WithGrain(measure, onGrid[i]))];
        bool AreWithin(Answer[] answers, double valueError, double jabError) =>
            measures.Zip(answers).All(pair => IsWithin(pair.First, pair.Second, valueError, Math.Min(jabError, precision ?? 1)));

        bool hasDiedOut = Array.TrueForAll(Field(fine, measures.Length), remainder => remainder <= MostRemainder);
        bool hasConverged = hasDiedOut && AreWithin(onGrid, MostValueError, MostJabError);

        // A lattice can be judged before the grid is final, but only by a margin that no finer grid would close.
        bool isTooGrainy = onGrid.Zip(Answers).Any(IsSwampedByGrain);
        NeedsFinerGrid = !isTooGrainy && !(hasDiedOut && AreWithin(onGrid, WantedValueError, WantedJabError));
        if (isTooGrainy || (hasConverged && !AreWithin(Answers, MostValueError, MostJabError)))
        {
            WhyNotGoodEnough = Lattice.WhyNotSmooth;
        }
        else if (!hasConverged)
        {
            WhyNotGoodEnough =
                "the inversion does not converge, as happens with few blocks, with one that dwarfs the rest, "
                + "or far out in a tail";
        }
    }

    /// <summary>One for each measure.</summary>
    public Answer[] Answers { get; }

    public bool NeedsFinerGrid { get; }

    /// <summary>Null if the answers will do, should there be no finer grid.</summary>
    public string? WhyNotGoodEnough { get; }

    private static bool IsSwampedByGrain((Answer OnGrid, Answer WithGrain) answers) =>
        answers is ({ Jab: JabVariance onGrid }, { Jab: JabVariance withGrain })
        && withGrain.Error - onGrid.Error > onGrid.Variance + onGrid.Error;

    private bool IsWithin(Measure measure, Answer answer, double valueError, double jabError)
    {
        double unit = measure.Kind == MeasureKind.Cdf ? 1 : _blocks.UnitOf(measure);
        return answer.NumericalError <= valueError * unit
            && (answer.Jab is not JabVariance jab || jab.Error <= jabError * jab.Variance);
    }

    private JabVariance? Jab(double[] values) =>
        JabVariance.FreeOfNoise(values, _blocks.Values.Length, _blocks.Deletions.DeletedBlocks);

    private Answer Compare(Measure measure, double[] coarse, double[] fine)
    {
        double nearest = Math.Round(fine[0]);
        bool IsCertain(double probability) => Math.Abs(probability - nearest) <= Certainty;
        if (measure.Kind == MeasureKind.Cdf && Array.TrueForAll(fine, IsCertain))
        {
            return Answer.Exact(nearest, Certainty, Jab(new double[fine.Length]));
        }

        double[] differences = [.. fine.Zip(coarse, (finer, coarser) => finer - coarser)];
        JabVariance? jab = Jab(fine);
        if (jab is not null && Jab(differences) is JabVariance ofErrors)
        {
            // By the Cauchy–Schwarz inequality, however the errors line up with the effects.
            jab = jab with
            {
                Error = (2 * Math.Sqrt(jab.Variance * ofErrors.Variance)) + ofErrors.Variance,
                EffectErrors = Array.ConvertAll(ofErrors.Effects, Math.Abs),
            };
        }

        double value = measure.Kind == MeasureKind.Cdf ? Math.Clamp(fine[0], 0, 1) : fine[0];
        return Answer.Exact(value, Math.Abs(differences[0]), jab);
    }

    private Answer WithGrain(Measure measure, Answer answer)
    {
        bool isCertain = measure.Kind == MeasureKind.Cdf && answer.Value is 0 or 1;
        double grain = isCertain || !double.IsFinite(answer.Value) ? 0 : _blocks.Grain(measure, answer.Value);
        return answer with
        {
            NumericalError = answer.NumericalError + (grain / 2),
            Jab = answer.Jab?.WithGrain(grain, _blocks.Values.Length, _blocks.Deletions.DeletedBlocks),
        };
    }
}
