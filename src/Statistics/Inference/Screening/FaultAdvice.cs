using System.Globalization;
using MathNet.Numerics;

namespace JabCluster.Statistics;

/// <summary>
/// Words the faults of a data set, with the options that deal with them. Rows count from the start of their chain as it was
/// given, so an advised burn-in takes the place of an earlier one.
/// </summary>
internal sealed class FaultAdvice(Analysis analysis)
{
    // After these, a row of the data set is no longer that of the file.
    private static readonly WarningKind[] Renumberings =
    [
        WarningKind.TransformDiff,
        WarningKind.TransformLogReturn,
        WarningKind.MissingDropped,
        WarningKind.Sorted,
    ];

    private readonly DataSet _data = analysis.Start.Kept;
    private readonly ChainSet _chains = analysis.Start.Kept.ChainSet;
    private readonly IReadOnlyList<int> _dropped = analysis.Start.Dropped;

    public static Warning NoRHat =>
        WarningKind.NoValue.Saying($"R-hat needs two chains of {RHat.LeastRows} rows or more, and values that vary.");

    private bool IsAutomatic => analysis.Request.BurnIn is { Rows: null };

    /// <summary>Half of the shortest chain as given, which is as far as one burn-in for all should go.</summary>
    private int LongestBurnIn => _chains.Lengths.Zip(_dropped, (kept, dropped) => kept + dropped).Min() / 2;

    public static Warning OfConstant(string column) =>
        WarningKind.ConstantData.Saying($"Column '{column}' is constant, so resampling it shows no uncertainty.");

    public static Warning OfHighRHat(double rHat) =>
        WarningKind.RHatHigh.Saying(
            $"R-hat is {rHat:0.000}, above {RHat.Bar}, but in chains this short or slow that cannot be told from chance. "
                + $"Longer ones would show whether they agree."
        );

    /// <summary>The one number that drops every chain's transient.</summary>
    public int BurnInFor(Settling[] starts) => starts.Zip(_dropped, (start, dropped) => start.Rows + dropped).Max();

    public Warning OfTransient(string subject, Settling[] starts)
    {
        int[] affected = [.. Enumerable.Range(0, starts.Length).Where(chain => starts[chain].Rows > 0)];
        string where = _chains.IsSingle ? "" : $" in {Named(affected)}";
        string doubt = starts.Any(start => start.IsAtLimit) ? " It may not have settled even then; a longer run would tell." : "";
        return WarningKind.Transient.Saying(
            $"The start of {subject} differs from the rest{where}, as before a simulation has settled or a level has shifted. "
                + $"That biases the estimate and widens its error. Drop it with {Dropping(starts)}.{doubt}"
        );
    }

    public Warning OfCutAtLimit() =>
        WarningKind.Transient.Saying(
            $"{Mention.BurnIn.Set(BurnIn.AutoName)} stopped at its limit, half way through "
                + $"{(_chains.IsSingle ? "the series" : Named(analysis.Start.Unsettled))}, where the values had hardly settled. "
                + $"What remains may still be biased. Run it for longer, or give {Mention.BurnIn} a larger number of rows."
        );

    public Warning OfSpike(DataColumn column, Spike spike)
    {
        const int RowsForEachAtAnEnd = 10;
        double value = column.Values.Span[spike.Row];
        int chain = _chains.ChainAt(spike.Row);
        int before = spike.Row - _chains.StartOf(chain);
        int after = _chains.EndOf(chain) - 1 - spike.Row;
        bool isAtAnEnd = spike.Count == 1 && Math.Min(before, after) * RowsForEachAtAnEnd < _chains.Lengths[chain];
        Wording cure = (isAtAnEnd ? LeavingOut(spike.Row, 1) : null) ?? AsGap(value);
        string others = spike.Count > 1 ? $", like {spike.Count - 1:N0} more," : "";
        Wording robust = BoundStatistic.IsMean(analysis.Request.Statistic)
            ? (Wording)$"; {Mention.Statistic.Set("median")} depends less on it"
            : "";
        return WarningKind.DominantRow.Saying(
            $"Row {NumberOf(spike.Row):N0}{OfChain(chain)}{others} holds {value:G6} in column '{column.Name}', "
                + $"so far from the rest that it makes {Math.Floor(100 * spike.Share):0}% of the variance. "
                + $"If it is a mistake, leave it out with {cure}. If it is real, any interval may be too short{robust}."
        );
    }

    public Warning OfStuck(DataColumn column, StuckStretch stuck)
    {
        double value = column.Values.Span[stuck.Row];
        int first = NumberOf(stuck.Row);
        Wording cure = LeavingOut(stuck.Row, stuck.Rows) is Wording option
            ? (Wording)$"leave them out with {option}"
            : $"run that chain again or leave it out; {Mention.Where} picks rows by a label";
        return WarningKind.Stuck.Saying(
            $"Column '{column.Name}' stays at {value:G6} for the {stuck.Rows:N0} rows from {first:N0} to "
                + $"{first + stuck.Rows - 1:N0}{OfChain(_chains.ChainAt(stuck.Row))}, far longer than chance allows. "
                + $"If a sampler or a sensor was stuck, {cure}. If the value marks a gap, use {AsGap(value)}."
        );
    }

    public Warning OfSeason(string subject, int period)
    {
        // Seasons that are fitted already must stay so.
        long joint = Euclid.LeastCommonMultiple(period, analysis.Request.Period ?? 1);
        bool fitsBoth = joint != analysis.Request.Period && joint <= _chains.Total / 2;
        Wording cure =
            joint == analysis.Request.Period
                ? (Wording)$"The means of {Mention.Period.Set(Text(joint))} do not take it out: it changes, or rows are missing"
                : $"Fit the seasons with {Mention.Period.Set(Text(fitsBoth ? joint : period))}, "
                    + $"or if the rows take turns among several series, part them with {Mention.Chain}";
        return WarningKind.Seasonal.Saying(
            $"A pattern repeats with period {period:N0} in {subject}. Resampling takes it for noise, "
                + $"which can make the error several times too large. {cure}."
        );
    }

    public Warning OfChains(string subject, double rHat, Settling[]? starts)
    {
        string value = double.IsFinite(rHat) ? $"{rHat:0.000}, above {RHat.Bar}" : "infinite";
        Wording cure =
            starts is not null ? (Wording)$"Drop their starts with {Dropping(starts)}, and look again."
            : analysis.Request.BurnIn is null && _chains.Shortest >= Settling.LeastRows
                ? (Wording)
                    $"Run them for longer; {Mention.BurnIn.Set(BurnIn.AutoName)} helps only if they differ at their starts."
            : "Run them for longer.";
        return WarningKind.ChainsDisagree.Saying(
            $"The chains disagree about {subject}: R-hat is {value}. They have not reached one distribution, "
                + $"so the estimate depends on where they began. {cure} If they are not runs of one process, "
                + $"analyse each alone with {Mention.Where}."
        );
    }

    public Warning OfDrift(string column, bool isTrend)
    {
        BoundStatistic bound = analysis.Bound;
        if (bound.IsRegression)
        {
            // Differencing would leave a regressor such as the year constant.
            Wording cure = bound.Columns.Skip(1).Any(regressor => regressor.IsMonotone())
                ? (Wording)(
                    $"Fit a shorter span, or take the mean change of '{column}' alone: "
                    + $"{Mention.Statistic.Set("mean")} with {Mention.Transform.Set("diff")}"
                )
                : $"If the columns are levels, regress their changes ({Mention.Transform.Set("diff", "log-return")})";
            return WarningKind.NonStationary.Saying(
                $"The residuals of '{column}' do not look stationary: they bend, or are too slow to tell from a random "
                    + $"walk. The fit may be spurious, and any interval too short. {cure}."
            );
        }

        Wording slope =
            isTrend && bound.Columns.Count == 1
                ? (Wording)$" To measure a steady trend, use {Mention.Statistic.Set("trend")}."
                : "";
        Wording start = analysis.Request.BurnIn is null
            ? (Wording)$"drop its start ({Mention.BurnIn.Set(BurnIn.AutoName)}) and "
            : "";
        return WarningKind.NonStationary.Saying(
            $"Column '{column}' does not look stationary: it trends, "
                + $"or is too slow to tell from a random walk. Any interval may be too short. "
                + $"If it is a price or another level that has no mean to return to, "
                + $"analyse its changes ({Mention.Transform.Set("diff", "log-return")}). "
                + $"If it is a simulation or another slow process, keep its values: {start}run it for longer.{slope}"
        );
    }

    private static string Text(long number) => number.ToString(CultureInfo.InvariantCulture);

    private Wording Dropping(Settling[] starts)
    {
        int rows = BurnInFor(starts);
        bool mayChoose = !IsAutomatic && _chains.Shortest >= Settling.LeastRows;
        if (mayChoose && !_chains.IsSingle && rows > LongestBurnIn)
        {
            return $"{Mention.BurnIn.Set(BurnIn.AutoName)}";
        }

        return mayChoose ? (Wording)$"{Mention.BurnIn.Set(Text(rows), BurnIn.AutoName)}" : $"{Mention.BurnIn.Set(Text(rows))}";
    }

    /// <summary>The option that keeps the longer side of a stretch; null if none can.</summary>
    private Wording? LeavingOut(int row, int rows)
    {
        int chain = _chains.ChainAt(row);
        int first = NumberOf(row);
        int last = first + rows - 1;
        bool keepsEnd = _chains.EndOf(chain) - (row + rows) >= row - _chains.StartOf(chain);
        if (keepsEnd && (_chains.IsSingle || last <= LongestBurnIn))
        {
            return $"{Mention.BurnIn.Set(Text(Math.Max(last, _dropped.Max())))}";
        }

        if (!_chains.IsSingle)
        {
            return null;
        }

        return _data.Selection is null && !Underwent(Renumberings)
            ? (Wording)$"{Mention.Rows.Set($"1:{Text(first - 1)}")}"
            : $"{Mention.Rows}, ending {_chains.Total - row:N0} of these rows earlier";
    }

    private Wording AsGap(double value) =>
        Underwent([WarningKind.TransformDiff, WarningKind.TransformLogReturn])
            ? (Wording)(
                $"{Mention.Rows}, keeping one side of the jump; or if one value in the file is wrong, "
                + $"with {Mention.MissingCode}, naming it, and {Mention.Missing.Set("drop")}"
            )
        : Underwent([WarningKind.TransformLog, WarningKind.Percent])
            ? (Wording)$"{Mention.MissingCode}, naming the value in the file, and {Mention.Missing.Set("drop")}"
        : $"{Mention.MissingCode.Set(value.ToString("R", CultureInfo.InvariantCulture))} {Mention.Missing.Set("drop")}";

    private bool Underwent(WarningKind[] kinds) => _data.Warnings.Any(warning => kinds.Any(kind => kind.Code == warning.Code));

    private int NumberOf(int row)
    {
        int chain = _chains.ChainAt(row);
        return row - _chains.StartOf(chain) + _dropped[chain] + 1;
    }

    private string OfChain(int chain) => _chains.IsSingle ? "" : $" of {Named([chain])}";

    private string Named(IReadOnlyList<int> chains) =>
        $"chain '{_data.Chains[chains[0]].Name}'{(chains.Count > 1 ? $" and {chains.Count - 1:N0} more" : "")}";
}
