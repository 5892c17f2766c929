using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;

namespace JabCluster.Statistics.Campaigns;

/// <summary>A checked model, which makes a campaign's data sets.</summary>
internal abstract class Simulator(ModelVariant variant)
{
    public ModelVariant Variant => variant;

    public CampaignModel Model => variant.Model;

    public string Path => variant.Path;

    public string Name => variant.Name;

    /// <summary>The process, where the data are that and nothing else, so that closed forms hold.</summary>
    public virtual ArmaProcess? PlainProcess => null;

    /// <summary>What decides the draws, spelt one way. It is part of every stored result.</summary>
    protected abstract string Identity { get; }

    public static Simulator Of(ModelVariant variant, StatisticRegistry? registry) =>
        variant.Model.Generator is null ? new ArmaSimulator(variant) : new OwnSimulator(variant, registry);

    /// <summary>A model of the time for one data set.</summary>
    public abstract double Seconds(int rows, CostModel costs);

    /// <summary>The rows that one data set counts as, against the limit for all cells.</summary>
    public virtual long RowsMade(int rows) => rows;

    /// <summary>
    /// The key of a family of data sets. Names and places in the file are no part of it, so editing one cell leaves the others'
    /// numbers alone.
    /// </summary>
    public long Key(long seed, string family) =>
        BinaryPrimitives.ReadInt64LittleEndian(
            SHA256.HashData(Encoding.UTF8.GetBytes(FormattableString.Invariant($"{seed};{family};{Identity}")))
        );

    public abstract DataSet Simulate(long key, long run, int rows, CancellationToken cancellation);

    /// <summary>One copy of each column, under the name that its copies share.</summary>
    public virtual DataSet SimulateGroups(long key, long run, int rows, CancellationToken cancellation) =>
        Simulate(key, run, rows, cancellation);

    /// <summary>The name in the model of the column that this one is a copy of, or else its own.</summary>
    public virtual string GroupOf(string column) => column;
}
