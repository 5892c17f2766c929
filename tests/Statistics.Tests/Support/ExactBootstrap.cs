using System.Globalization;

namespace JabCluster.Statistics.Tests;

/// <summary>
/// The bootstrap and its JAB without simulation: every multiset of blocks of a tiny series, with the rows written out.
/// </summary>
internal sealed class ExactBootstrap
{
    private readonly PlainStatistic _statistic;
    private readonly double[][][] _blocks;
    private readonly List<Resample> _resamples = [];
    private readonly int _rows;
    private readonly int _resampledRows;

    public ExactBootstrap(DataSet data, string statistic, Scheme scheme, int length, Guard guard = Guard.Relative)
    {
        double[][] rows =
        [
            .. Enumerable.Range(0, data.Rows).Select(row => data.Columns.Select(column => column.Values.Span[row]).ToArray()),
        ];
        IEnumerable<int> starts = Enumerable
            .Range(0, rows.Length)
            .Where(start =>
                scheme == Scheme.Circular
                || (start + length <= rows.Length && (scheme != Scheme.Nonoverlapping || start % length == 0))
            );
        _blocks = [.. starts.Select(start => Enumerable.Range(start, length).Select(row => rows[row % rows.Length]).ToArray())];
        (_statistic, _rows, _resampledRows) = (PlainStatistic.Named(statistic), rows.Length, rows.Length / length * length);
        Enumerate([], rows.Length / length, 1, (guard == Guard.Relative ? Tau(_blocks) : 1) / rows.Length);
    }

    public (double Value, double JabVariance) Of(string target, int delete)
    {
        double whole = Answer(target, 0, 0);
        IEnumerable<double> effects = Enumerable
            .Range(0, _blocks.Length - delete + 1)
            .Select(first => Answer(target, first, delete) - whole);
        return (whole, (double)(_blocks.Length - delete) / delete * effects.Average(effect => effect * effect));
    }

    private double Tau(double[][][] blocks)
    {
        Func<double[], double>? influence = _statistic.Influence?.Invoke([.. blocks.SelectMany(block => block)]);
        return influence is null
            ? 0
            : Math.Sqrt(blocks[0].Length * blocks.Average(block => Math.Pow(block.Average(influence), 2)));
    }

    private void Enumerate(int[] picks, int draws, double orderings, double guard)
    {
        if (picks.Length == draws)
        {
            double[][][] blocks = Array.ConvertAll(picks, pick => _blocks[pick]);
            _resamples.Add(
                new Resample(
                    picks.Aggregate(0L, (bits, pick) => bits | (1L << pick)),
                    orderings,
                    _statistic.Value([.. blocks.SelectMany(block => block)]),
                    Tau(blocks) + guard
                )
            );
            return;
        }

        for (int next = picks.LastOrDefault(); next < _blocks.Length; next++)
        {
            Enumerate([.. picks, next], draws, orderings * (picks.Length + 1) / (picks.Count(pick => pick == next) + 1), guard);
        }
    }

    private double Answer(string target, int firstDeleted, int deleted)
    {
        long window = ((1L << deleted) - 1) << firstDeleted;
        double centre = _statistic.Value([
            .. _blocks.Where((_, block) => ((window >> block) & 1) == 0).SelectMany(block => block),
        ]);
        List<Resample> kept = _resamples.FindAll(resample => (resample.Blocks & window) == 0);
        double total = kept.Sum(resample => resample.Orderings),
            share = (double)_resampledRows / _rows;
        double Expected(Func<Resample, double> value) => kept.Sum(resample => resample.Orderings * value(resample)) / total;
        double Pivot(Resample resample) =>
            Math.Sqrt(_resampledRows)
            * (resample.Value - centre)
            / (target.StartsWith("root", StringComparison.Ordinal) ? 1 : resample.Denominator);
        double mean = Expected(resample => resample.Value),
            argument = target.Split(':') is [_, string text] ? double.Parse(text, CultureInfo.InvariantCulture) : 0,
            below = 0;
        return target.Split(':')[0] switch
        {
            "bias" => share * (mean - centre),
            "variance" => share * Expected(resample => Math.Pow(resample.Value - mean, 2)),
            "cdf" or "root-cdf" => Expected(resample => Pivot(resample) <= argument + 1e-9 ? 1 : 0),
            _ => Pivot(kept.OrderBy(Pivot).First(resample => (below += resample.Orderings) >= argument * total)),
        };
    }

    private sealed record Resample(long Blocks, double Orderings, double Value, double Denominator);
}
