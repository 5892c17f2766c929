using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics;

/// <summary>The merged tallies of each group on each slice, and the answers that they give.</summary>
internal sealed class GroupTotals(TallyPlan plan, int groups, IReadOnlyList<Bracket> brackets)
{
    private readonly Tally?[] _tallies = new Tally[plan.Slices.Length * groups];

    public IReadOnlyList<Bracket> Brackets => brackets;

    /// <summary>Whether every group has some replicates on every slice.</summary>
    public bool IsCovered => _tallies[^1] is not null;

    public void Merge(int slice, int group, Tally tally)
    {
        if (_tallies[(slice * groups) + group] is not Tally total)
        {
            _tallies[(slice * groups) + group] = tally;
            return;
        }

        int sums = plan.SumFields * plan.Slices[slice].Count;
        total.Add(tally, sums);
        for (int i = sums; i < total.Values.Length; i++)
        {
            total.Values[i] = Math.Max(total.Values[i], tally.Values[i]);
        }
    }

    public void Write(BinaryWriter writer) => Tally.WriteAll(writer, _tallies);

    public void Read(BinaryReader reader) => Tally.ReadAll(reader, _tallies);

    /// <summary>Every quantile's bins on every collection, in the order of the brackets.</summary>
    public QuantileBins[] AllQuantileBins() =>
        [
            .. Enumerable
                .Range(0, plan.Measures.Count)
                .Where(i => plan.Measures[i].Kind == MeasureKind.Quantile)
                .SelectMany(i => Entries().Select(entry => QuantileBinsAt(i, entry))),
        ];

    public Answer[] Answers() =>
        [
            .. plan.Measures.Select(
                (measure, i) =>
                {
                    GroupedValue[] values =
                    [
                        .. Entries()
                            .Select(entry => measure.Kind == MeasureKind.Quantile ? Quantile(i, entry) : FromSums(i, entry)),
                    ];
                    JabVariance? jab =
                        plan.Method == JabMethod.Off
                            ? null
                            : JabVariance.FromGroups(values, plan.Source.Layout.BlockCount, plan.Deletions.DeletedBlocks);
                    TallyEntry whole = Entries().First();
                    double error = measure.Kind == MeasureKind.Quantile ? QuantileBinsAt(i, whole).Error : values[0].Error;
                    return new Answer(values[0].Value, error, (long)Counts(whole, measure.Component)[0], jab);
                }
            ),
        ];

    /// <summary>The deleted windows in which no replicate counts.</summary>
    public int EmptyWindows() => Entries().Skip(1).Count(entry => Counts(entry, 0)[0] == 0);

    private IEnumerable<TallyEntry> Entries() =>
        plan.Slices.SelectMany(
            (slice, number) =>
                Enumerable
                    .Range(0, slice.Count)
                    .Select(offset => new TallyEntry(number * groups, slice.First + offset, offset, slice.Count))
        );

    private double[] Counts(TallyEntry entry, int field) => Parts(entry, tally => tally.Counts[entry.Of(field)]);

    private double[] SumsOf(TallyEntry entry, int field) => Parts(entry, tally => tally.Values[entry.Of(field)]);

    /// <summary>
    /// An entry summed first over all groups, then without each group in turn. Counts stay below 2⁵³, so they are exact.
    /// </summary>
    private double[] Parts(TallyEntry entry, Func<Tally, double> read)
    {
        double[] sums = new double[groups + 1];
        for (int group = 0; group < groups; group++)
        {
            sums[0] += sums[group + 1] = read(_tallies[entry.FirstTally + group]!);
        }

        for (int group = 1; group <= groups; group++)
        {
            sums[group] = sums[0] - sums[group];
        }

        return sums;
    }

    private QuantileBins QuantileBinsAt(int measure, TallyEntry entry)
    {
        int quantile = plan.QuantileNumber[measure],
            field = plan.SumFields + (2 * quantile);
        double negatedLeast = double.NegativeInfinity,
            greatest = double.NegativeInfinity;
        long[] counts = new long[1 + plan.Bins];
        long total = 0;
        for (int group = 0; group < groups; group++)
        {
            Tally tally = _tallies[entry.FirstTally + group]!;
            (negatedLeast, greatest) = (
                Math.Max(negatedLeast, tally.Values[entry.Of(field)]),
                Math.Max(greatest, tally.Values[entry.Of(field + 1)])
            );
            total += tally.Counts[entry.Of(plan.Measures[measure].Component)];
            AddBins(tally, measure, entry, 1, counts);
        }

        Bracket bracket = brackets[(quantile * plan.Deletions.CollectionCount) + entry.Collection];
        return new QuantileBins(
            plan.Measures[measure].Argument,
            bracket,
            counts,
            total,
            new Bracket(-negatedLeast, greatest),
            plan.Ties[measure],
            plan.Method == JabMethod.Off
        );
    }

    private GroupedValue Quantile(int measure, TallyEntry entry)
    {
        QuantileBins bins = QuantileBinsAt(measure, entry);
        double[] totals = Counts(entry, plan.Measures[measure].Component);
        long[] counts = new long[bins.Counts.Length];
        return Grouped(part =>
        {
            bins.Counts.CopyTo(counts, 0);
            if (part > 0)
            {
                AddBins(_tallies[entry.FirstTally + part - 1]!, measure, entry, -1, counts);
            }

            return bins.Quantile(counts, totals[part]);
        });
    }

    private void AddBins(Tally tally, int measure, TallyEntry entry, int times, long[] counts)
    {
        long[] own = tally.Counts;
        for (int bin = 0, at = entry.Of(plan.FirstCount[measure]); bin < counts.Length; bin++, at += entry.Width)
        {
            counts[bin] += times * own[at];
        }
    }

    private GroupedValue FromSums(int i, TallyEntry entry)
    {
        Measure measure = plan.Measures[i];
        double[] n = Counts(entry, measure.Kind == MeasureKind.Covariance ? plan.FirstCount[i] : measure.Component);
        if (measure.Kind == MeasureKind.Cdf)
        {
            double[] atMost = Counts(entry, plan.FirstCount[i]);
            return Grouped(part => atMost[part] / n[part]);
        }

        double[] x = SumsOf(entry, plan.FirstSum[i]),
            y = measure.Kind == MeasureKind.Covariance ? SumsOf(entry, plan.FirstSum[i] + 1) : x;
        double[] products = SumsOf(entry, plan.FirstSum[i] + (measure.Kind == MeasureKind.Covariance ? 2 : 1));
        return Grouped(part =>
            measure.Kind == MeasureKind.Mean
                ? x[part] / n[part]
                : (products[part] - (x[part] * y[part] / n[part])) / (n[part] - 1)
        );
    }

    /// <summary>When the other groups alone give no value, the one group left out shows no disagreement.</summary>
    private GroupedValue Grouped(Func<int, double> valueOfPart)
    {
        double value = valueOfPart(0);
        double[] withoutGroup = new double[groups];
        for (int group = 0; group < groups; group++)
        {
            withoutGroup[group] = valueOfPart(group + 1) is double part && double.IsFinite(part) ? part : value;
        }

        return new GroupedValue(value, withoutGroup);
    }

    /// <summary>Where one collection's entries are.</summary>
    private sealed record TallyEntry(int FirstTally, int Collection, int Offset, int Width)
    {
        public int Of(int field) => (field * Width) + Offset;
    }
}
