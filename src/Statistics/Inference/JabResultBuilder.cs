namespace JabCluster.Statistics;

/// <summary>Puts each target's JAB variance in the target's units, and says what it is worth.</summary>
internal sealed class JabResultBuilder(JabRun run, double? precision)
{
    private readonly JabDesign _design = run.Plan.Jab;
    private readonly Bootstrap _bootstrap = run.Bootstrap;
    private readonly Resampler _source = run.Bootstrap.Source;
    private readonly List<JabResult> _results = [];
    private Edgeworth[][]? _expansions;

    /// <param name="measure">The target on one component.</param>
    /// <param name="factor">What turns the measure's value into the target's.</param>
    public JabResult? Of(Measure measure, double factor)
    {
        if (_design.Method == JabMethod.Off)
        {
            return null;
        }

        bool isExpanded = _design.Method == JabMethod.Edgeworth;
        JabVariance jab = isExpanded ? Expanded(measure)! : _bootstrap.Jab(measure)!;

        // An exact zero, such as that of a mean's bias, is no failure to resolve.
        bool isResolved = jab.IsResolved || _design.Method == JabMethod.Exact;
        double? InUnits(double variance) => Analysis.Finite(variance * factor * factor);
        double? Root(double variance) => Analysis.Finite(Math.Sqrt(variance) * factor);
        bool isOpen = !jab.IsResolved && _design.IsSimulated;
        double expanded = isOpen ? Expanded(measure)?.Variance ?? double.NaN : double.NaN;
        _results.Add(
            new JabResult
            {
                Method = _design.Method,
                Delete = _design.Deletions.DeletedBlocks,
                Variance = InUnits(jab.Variance),
                VarianceError = isExpanded ? null : InUnits(jab.Error),
                RawVariance = isExpanded ? null : InUnits(jab.Raw),
                Resolved = isResolved,
                StandardError = isResolved ? Root(jab.Variance) : null,
                StandardErrorUpperBound = isOpen ? Root(Math.Max(jab.Variance, 0) + (3 * jab.Error)) : null,
                ReplicatesNeeded = isOpen ? ReplicatesNeeded(jab, expanded) : null,
                EdgeworthVariance = InUnits(expanded),
                Windows =
                    InUnits(jab.Variance) is not null && double.IsFinite(_bootstrap[measure].Value * factor)
                        ? Windows(jab, _bootstrap[measure].Value, factor)
                        : null,
            }
        );
        return _results[^1];
    }

    /// <summary>Call it after every target's <see cref="Of"/>.</summary>
    public IEnumerable<Warning> Warnings()
    {
        if (_design.Method == JabMethod.Edgeworth)
        {
            yield return WarningKind.JabEdgeworth.Saying(
                "The JAB figures come from a one-term Edgeworth expansion. "
                    + "They have no simulation noise, but are an approximation: "
                    + "for a quantile of a short, skewed series the variance can be off by a factor of two."
            );
        }

        if (_results.Exists(result => result.Variance is null || (_design.IsSimulated && result.VarianceError is null)))
        {
            yield return WarningKind.JabUndefined.Saying(
                "A JAB variance has no value: there are too few replicates, "
                    + "or deleting some stretch leaves the statistic undefined or without spread."
            );
        }

        if (_results.Exists(result => result is { Variance: 0, VarianceError: 0 or null, Resolved: false }))
        {
            yield return WarningKind.JabFlat.Saying(
                "A JAB variance is exactly zero: no deleted window moved that answer, "
                    + "as happens when replicates take few values. It is no sign that the answer is reliable."
            );
        }

        JabResult[] unresolved = [.. _results.Where(result => !result.Resolved && result.VarianceError > 0)];
        if (unresolved.Length > 0)
        {
            yield return WarningKind.JabUnresolved.Saying(
                $"{unresolved.Length} of {_results.Count} JAB variances cannot yet be told from simulation noise. "
                    + $"About {unresolved.Max(result => result.ReplicatesNeeded):N0} replicates would resolve them; "
                    + $"{Mention.Precision} 0.25 adds replicates until they are."
            );
        }

        if (_results.Exists(result => result.VarianceError > 0 && result.VarianceError > precision * result.Variance))
        {
            yield return WarningKind.PrecisionNotReached.Saying(
                $"The precision {precision} was not reached within {run.JabReplicates:N0} replicates. "
                    + $"Raise {Mention.MaxReplicates}."
            );
        }
    }

    private JabVariance? Expanded(Measure measure)
    {
        if (!Edgeworth.Suits(_source.Statistic))
        {
            return null;
        }

        Edgeworth[] expansions = (
            _expansions ??= Edgeworth.Of((SmoothFunctional)_source.Statistic, _source.Layout, _design.Deletions)
        )[measure.Component];
        double whole = expansions[0].Value(measure);
        double[] effects = Array.ConvertAll(expansions[1..], expansion => expansion.Value(measure) - whole);
        return new JabVariance(
            JabVariance.Of(effects, _source.Layout.BlockCount, _design.Deletions.DeletedBlocks),
            0,
            0,
            effects,
            new double[effects.Length]
        );
    }

    /// <summary>Aims at an error of a fifth of the likeliest variance, so that the run usually clears three errors.</summary>
    private long? ReplicatesNeeded(JabVariance jab, double expanded)
    {
        double likely =
            expanded > 0
                ? Math.Clamp(expanded, jab.Variance - jab.Error, Math.Max(jab.Variance, 0) + (3 * jab.Error))
                : Math.Max(jab.Variance, jab.Error);
        double needed = Math.Max(1.5, jab.GrowthFor(0.2, likely)) * run.JabReplicates;
        return needed < 1e17 ? Bootstrap.TwoDigits((long)needed) : null;
    }

    private DeletedWindow[] Windows(JabVariance jab, double value, double factor)
    {
        BlockLayout layout = _source.Layout;
        int delete = _design.Deletions.DeletedBlocks;
        int lag = _source.Statistic.Lag;
        return
        [
            .. jab.Effects.Select(
                (effect, window) =>
                {
                    int firstBlock = _design.Deletions.Starts[window + 1];
                    int end = layout.Blocks.StartOf(firstBlock + delete - 1) + layout.BlockLength;
                    int chain = layout.Blocks.Chains.ChainAt(firstBlock);
                    int rowsBefore = chain * lag;
                    double pseudoValue = value - ((double)(layout.BlockCount - delete) / delete * effect);
                    return new DeletedWindow(
                        rowsBefore + layout.Blocks.StartOf(firstBlock) + 1,
                        rowsBefore + Math.Min(end, layout.Chains.EndOf(chain)) + lag,
                        effect * factor,
                        jab.EffectErrors[window] * factor,
                        pseudoValue * factor
                    );
                }
            ),
        ];
    }
}
