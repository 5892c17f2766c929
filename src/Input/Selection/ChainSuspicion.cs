using System.Text.RegularExpressions;
using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Notices several chains or series in one column: the time repeats or restarts, but not under one label.</summary>
internal sealed partial class ChainSuspicion
{
    private const int MostCandidates = 32;
    private const int MostLaterRows = 100;

    // A date or a year with this many numbered rows has hours, months, weeks or days.
    private static readonly int[] CalendarCounts = [12, 24, 48, 52, 53, 365, 366];

    private readonly List<FileColumn> _candidates;
    private readonly List<FileColumn> _finer;
    private readonly FileColumn? _time;

    // The first rows, and the later ones at which the time turned round. Stacked chains are often longer than any sample.
    private readonly List<Sighting> _seen = [];
    private int _direction;

    // A column that is called chain, or that names the series again on each row, needs no counter beside it.
    private readonly FileColumn? _named;
    private string? _firstLabel;
    private bool _namedVaries;

    public ChainSuspicion(TablePlan plan, List<ChosenColumn> series, TimeChoice? time)
    {
        (_time, _finer) = (time?.Column, time?.Finer ?? []);
        HashSet<FileColumn> taken = [.. series.Select(chosen => chosen.Column)];
        List<FileColumn> free = plan.Layout.Columns.FindAll(column =>
            column != _time && !column.Selects && !column.IsDatePart && !_finer.Contains(column) && !taken.Contains(column)
        );
        bool Repeats(FileColumn column) =>
            plan.OneChain is [var first, var second, ..] && first[column.Index] == second[column.Index];
        _named = free.Find(column => ChainName().IsMatch(column.Name))
            ?? free.Find(column => time is null && SeriesName().IsMatch(column.Name) && Repeats(column));
        _candidates =
        [
            .. free.Where(column => column.Kind is CellKind.Word or CellKind.Number && !column.IsTime && column.Counter is null)
                .OrderBy(column => (!Counters.IsLabelName(column.Name), column.Kind != CellKind.Word))
                .Take(MostCandidates),
        ];
    }

    /// <param name="row">A row that is kept.</param>
    /// <param name="index">Its place among those.</param>
    /// <param name="step">How far its time is from the row before.</param>
    public void Watch(RowReader row, int index, double step)
    {
        if (_named is not null && !_namedVaries)
        {
            _firstLabel ??= row[_named.Index].ToString();
            _namedVaries = !row[_named.Index].SequenceEqual(_firstLabel);
        }

        if (index < Limits.SampleRows)
        {
            _direction +=
                step > 0 ? 1
                : step < 0 ? -1
                : 0;
            Keep(row, index);
        }
        else if (step * _direction < 0 && _seen.Count < Limits.SampleRows + MostLaterRows)
        {
            Keep(row, index);
        }
    }

    /// <summary>What suggests several series, with the options that deal with them; null if nothing does.</summary>
    /// <param name="times">The times in the file's order; empty if there are none.</param>
    public Wording? Finding(ReadOnlySpan<double> times)
    {
        var rows = new List<Sighting>();
        foreach (Sighting row in _seen)
        {
            if (!times.IsEmpty && !double.IsNaN(times[row.Index]))
            {
                rows.Add(row with { Time = times[row.Index] });
            }
        }

        int direction = Math.Sign(rows.Zip(rows.Skip(1), (before, after) => after.Time.CompareTo(before.Time)).Sum());
        int stalls = rows.Zip(rows.Skip(1)).Count(pair => !Advances(pair.First, pair.Second, direction));
        for (int candidate = 0; candidate < _candidates.Count && stalls > 0; candidate++)
        {
            if (Parts(rows, candidate, direction, stalls))
            {
                string sign = $"{CellText.Quote(_time!.Name)} repeats or starts again for each label in";
                return Advice(sign, _candidates[candidate], rows[0].Labels[candidate]);
            }
        }

        return _namedVaries ? Advice("There are several labels in", _named!, _firstLabel!) : null;
    }

    private static Wording Advice(string sign, FileColumn column, string label) =>
        $"{sign} {CellText.Quote(column.Name)}, so the rows seem to hold several series. "
        + $"Pass {Mention.Where} {CellText.Argument($"{column.Name}={label}")} for one of them, "
        + $"{Mention.By} {CellText.Argument(column.Name)} for a run on each, "
        + $"or {Mention.Chain} {CellText.Argument(column.Name)} if they are runs of one process.";

    private static bool Advances(Sighting before, Sighting after, int direction) =>
        after.Time == before.Time ? after.Finer != before.Finer : after.Time.CompareTo(before.Time) == direction;

    private static bool IsWhole(string label) => label.Length > 0 && label.All(char.IsAsciiDigit);

    // A name or a whole number, but no month, quarter or time of day.
    private static bool IsLabel(string label) =>
        IsWhole(label) || (label.Any(char.IsLetter) && DateText.MonthNamed(label) == 0 && !CalendarLabel().IsMatch(label));

    [GeneratedRegex(@"^[\W_]*chain[\W_]*(id)?$", RegexOptions.IgnoreCase)]
    private static partial Regex ChainName();

    [GeneratedRegex("^(name|benchmark|command|series|variable|ticker|symbol)$", RegexOptions.IgnoreCase)]
    private static partial Regex SeriesName();

    [GeneratedRegex("^(Q[1-4]|M[01][0-9]|DJF|[0-9]+:[0-9].*)$")]
    private static partial Regex CalendarLabel();

    private void Keep(RowReader row, int index)
    {
        if (_time is not null && _candidates.Count > 0)
        {
            string finer = string.Join(' ', _finer.Select(column => row[column.Index].ToString()));
            _seen.Add(new Sighting(index, finer, [.. _candidates.Select(column => row[column.Index].ToString())]));
        }
    }

    private bool Parts(List<Sighting> rows, int candidate, int direction, int stalls)
    {
        List<Sighting[]> groups = [.. rows.GroupBy(row => row.Labels[candidate], (_, group) => group.ToArray())];
        string[] labels = [.. groups.Select(group => group[0].Labels[candidate])];
        bool isCalendar = _time!.IsTime || _time.IsDatePart || _time.Counter == CounterKind.Period;
        bool dividesTime =
            labels.All(IsWhole)
            && isCalendar
            && !Counters.IsLabelName(_candidates[candidate].Name)
            && (_finer.Count > 0 || CalendarCounts.Contains(labels.Length));
        if (groups.Count < 2 || 2 * groups.Count > rows.Count || !labels.All(IsLabel) || dividesTime)
        {
            return false;
        }

        // Series are stacked or take turns, so the label changes about as often as the time stalls, and most labels
        // are seen at one time. A measurement changes more, or has more values.
        int changes = rows.Zip(rows.Skip(1)).Count(pair => pair.First.Labels[candidate] != pair.Second.Labels[candidate]);
        int mostAtOneTime = rows.CountBy(row => (row.Time, row.Finer)).Max(time => time.Value);
        int restarts = rows.Zip(rows.Skip(1)).Count(pair => pair.Second.Time.CompareTo(pair.First.Time) == -direction);
        return changes <= 3 * stalls
            && groups.Count <= 2 * Math.Max(mostAtOneTime, restarts + 1)
            && groups.TrueForAll(group => group.Zip(group.Skip(1)).All(pair => Advances(pair.First, pair.Second, direction)));
    }

    private sealed record Sighting(int Index, string Finer, string[] Labels)
    {
        public double Time { get; init; }
    }
}
