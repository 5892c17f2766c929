namespace JabCluster.Statistics;

/// <summary>Reads a run's calibrated intervals and tests off its curves, and says what they are worth.</summary>
internal sealed class CalibratedAnswers(RunRequest request, Analysis analysis, Calibrator calibrator)
{
    private readonly double _tail = RunDesign.TailOf(request);

    private readonly List<Warning> _warnings = [];

    public RunResult AddTo(RunResult result)
    {
        Estimate[] estimates = [.. result.Estimates.Select(AddTo)];
        return result with
        {
            Estimates = estimates,
            Warnings = [.. result.Warnings, .. _warnings, .. RiskChecks.OfTails(analysis, calibrator.ModelOfData)],
        };
    }

    private Estimate AddTo(Estimate estimate, int component)
    {
        if (calibrator.Curves[component] is not ConfidenceCurve curve)
        {
            _warnings.Add(
                WarningKind.UnboundedEnd.Saying(
                    $"'{estimate.Name}' has no calibrated interval: there are under {Dependence.LeastRows} rows, "
                        + $"or they vary in no way that moves the estimate, so the data do not show its error."
                )
            );
            return estimate with
            {
                Calibrated = new CalibratedInterval(request.Level, null, null, null),
                Test = request.Null is double untested ? new NullTest(untested, null, null) : null,
            };
        }

        var interval = new CalibratedInterval(
            request.Level,
            request.Side == Side.Upper ? null : curve.Lower(_tail),
            request.Side == Side.Lower ? null : curve.Upper(_tail),
            curve.StandardError
        );
        if (interval.StandardError is null && Lacks(interval) == (false, false))
        {
            _warnings.Add(
                WarningKind.NoValue.Saying($"'{estimate.Name}' has no calibrated standard error: too few rows lie beyond it.")
            );
        }

        NoteOpenEnds(estimate.Name, component, interval, curve);
        NullTest? test = request.Null is double value
            ? NullTests.Of(request, curve.TooLow(value), curve.TooHigh(value), interval.Lower, interval.Upper)
            : null;
        return estimate with { Calibrated = interval, Test = test };
    }

    private (bool Lower, bool Upper) Lacks(CalibratedInterval interval) =>
        (interval.Lower is null && request.Side != Side.Upper, interval.Upper is null && request.Side != Side.Lower);

    private void NoteOpenEnds(string name, int component, CalibratedInterval interval, ConfidenceCurve curve)
    {
        (bool lacksLower, bool lacksUpper) = Lacks(interval);
        if (!lacksLower && !lacksUpper)
        {
            return;
        }

        string oneEnd = lacksLower ? "no lower end" : "no upper end";
        string ends = lacksLower && lacksUpper ? "no ends" : oneEnd;
        _warnings.Add(
            WarningKind.UnboundedEnd.Saying(
                $"The calibrated interval for '{name}' has {ends}: {WhyOpen(component, curve, lacksLower)}."
            )
        );
    }

    private Wording WhyOpen(int component, ConfidenceCurve curve, bool isLower)
    {
        if (curve.Series > 0 && _tail * (curve.Series + 1) < 1)
        {
            return $"its {curve.Series:N0} simulated series cannot show a tail as thin as {_tail:G2}. Lower {Mention.Level}";
        }

        if (analysis.Statistic is not SampleQuantile quantile)
        {
            return "series like this one too often show almost no spread, as when an event is rare. It takes a longer series";
        }

        // The chance that every one of the independent rows misses the tail must fall to the interval's own.
        double beyond = isLower ? quantile.Probability : 1 - quantile.Probability;
        double time = Math.Max(1, analysis.Dependence[component]?.CautiousTime ?? 1);
        double rows = Math.Max(time * Math.Log(_tail) / Math.Log(1 - beyond), 1.5 * quantile.SampleSize);
        return $"the true quantile may well lie {(isLower ? "below" : "above")} every row. "
            + $"It would take about {Bootstrap.TwoDigits((long)Math.Min(1.1 * rows, 1e18)):N0} rows or more to bound it";
    }
}
