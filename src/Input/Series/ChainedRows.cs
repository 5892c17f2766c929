using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Equally long columns whose rows lie chain after chain. All changes are made in place.</summary>
internal sealed class ChainedRows(Memory<double>[] columns, List<DataChain> chains)
{
    public Memory<double>[] Columns => columns;

    public List<DataChain> Chains => chains;

    /// <summary>Each chain's rows.</summary>
    public Range[] Ranges
    {
        get
        {
            int end = 0;
            return [.. chains.Select(chain => new Range(end, end += chain.Rows))];
        }
    }

    /// <summary>Whether a count of the rows passes over a number within some chain.</summary>
    public bool SkipsNumbers(ReadOnlySpan<double> counts)
    {
        foreach (Range chain in Ranges)
        {
            ReadOnlySpan<double> own = counts[chain];
            if (own[^1] - own[0] > own.Length - 1)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Brings the rows of each chain together, in their own order.</summary>
    /// <param name="chainOfRow">Each row's chain.</param>
    public void Regroup(List<ushort> chainOfRow)
    {
        double[] copy = GC.AllocateUninitializedArray<double>(chainOfRow.Count);
        foreach (Memory<double> column in columns)
        {
            column.CopyTo(copy);
            int[] next = Array.ConvertAll(Ranges, range => range.Start.Value);
            Span<double> values = column.Span;
            for (int row = 0; row < copy.Length; row++)
            {
                values[next[chainOfRow[row]]++] = copy[row];
            }
        }
    }

    /// <summary>Keeps a stretch of each chain, and closes up.</summary>
    /// <param name="skip">The rows to drop from its start.</param>
    /// <param name="end">The most rows to keep, counting those.</param>
    public void Keep(int skip, int end = int.MaxValue)
    {
        Range[] ranges = Ranges;
        int filled = 0;
        for (int chain = 0; chain < ranges.Length; chain++)
        {
            int rows = Math.Min(chains[chain].Rows, end) - skip;
            foreach (Memory<double> column in columns)
            {
                column[ranges[chain]].Slice(skip, rows).CopyTo(column[filled..]);
            }

            chains[chain] = chains[chain] with { Rows = rows };
            filled += rows;
        }

        for (int column = 0; column < columns.Length; column++)
        {
            columns[column] = columns[column][..filled];
        }
    }
}
