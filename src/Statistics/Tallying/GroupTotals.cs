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
        int sums = plan.SumFields * plan.Slices[slice].Count;
        Tally? total = _tallies[(slice * groups) + group];

        // Every bin's extremes are bulky, so the first group keeps them for all.
        bool sharesExtremes = plan.KeepsAtoms && group > 0;
        double[] extremes = (sharesExtremes ? _tallies[slice * groups] : total)?.Values ?? [];
        for (int i = sums; i < extremes.Length; i++)
        {
            extremes[i] = Math.Max(extremes[i], tally.Values[i]);
        }

        _tallies[(slice * groups) + group] = total?.Add(tally, sums)
            ?? (sharesExtremes ? tally with { Values = tally.Values[..sums] } : tally);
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

    public Answer[] Answers() => [.. plan.Measures.Select((_, i) => AnswerTo(i))];

    /// <summary>The deleted windows in which no replicate counts.</summary>
    public int EmptyWindows() => Entries().Skip(1).Count(entry => Counts(entry, 0)[0] == 0);

    private Answer AnswerTo(int i)
    {
        Measure measure = plan.Measures[i];
        TallyEntry[] entries = [.. Entries()];
        QuantileBins[]? bins =
            measure.Kind == MeasureKind.Quantile ? Array.ConvertAll(entries, entry => QuantileBinsAt(i, entry)) : null;
        GroupedValue[] values =
        [
            .. entries.Select((entry, collection) => bins is null ? FromSums(i, entry) : Quantile(i, entry, bins[collection])),
        ];
        JabVariance? jab = null;
        if (plan.Method != JabMethod.Off)
        {
            int blocks = plan.Source.Layout.BlockCount;
            jab = JabVariance.FromGroups(values, blocks, plan.Deletions.DeletedBlocks);
            jab =
                plan.KeepsAtoms && bins is not null
                    ? jab.WithBlurs(Array.ConvertAll(bins, quantile => quantile.Blur), blocks, plan.Deletions.DeletedBlocks)
                    : jab;
        }

        return new Answer(
            values[0].Value,
            bins?[0].Error ?? values[0].Error,
            (long)Counts(entries[0], measure.Component)[0],
            jab
        );
    }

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
        int quantile = plan.QuantileNumber[measure];
        long[] counts = new long[1 + plan.Bins];
        long total = 0;
        for (int group = 0; group < groups; group++)
        {
            Tally tally = _tallies[entry.FirstTally + group]!;
            total += tally.Counts[entry.Of(plan.Measures[measure].Component)];
            AddBins(tally, measure, entry, 1, counts);
        }

        Bracket bracket = brackets[(quantile * plan.Deletions.CollectionCount) + entry.Collection];
        Bracket[] seen =
        [
            .. Enumerable.Range(0, plan.ExtremePairs).Select(pair => Extremes(entry, plan.FirstExtreme(quantile) + (2 * pair))),
        ];
        return new QuantileBins(
            plan.Measures[measure].Argument,
            bracket,
            counts,
            total,
            new Bracket(seen.Min(pair => pair.Lower), seen.Max(pair => pair.Upper)),
            plan.Ties[measure],
            plan.Method == JabMethod.Off
        )
        {
            SeenInBins = plan.KeepsAtoms ? seen : null,
            Rules = plan.Planner.Costs.Rules,
        };
    }

    private Bracket Extremes(TallyEntry entry, int field)
    {
        double negatedLeast = double.NegativeInfinity;
        double greatest = double.NegativeInfinity;
        for (int group = 0; group < (plan.KeepsAtoms ? 1 : groups); group++)
        {
            double[] values = _tallies[entry.FirstTally + group]!.Values;
            negatedLeast = Math.Max(negatedLeast, values[entry.Of(field)]);
            greatest = Math.Max(greatest, values[entry.Of(field + 1)]);
        }

        return new Bracket(-negatedLeast, greatest);
    }

    private GroupedValue Quantile(int measure, TallyEntry entry, QuantileBins bins)
    {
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
