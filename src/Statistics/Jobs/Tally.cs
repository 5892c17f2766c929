namespace JabCluster.Statistics.Jobs;

/// <summary>What a shard returns, and what partial results are kept in: exact counts, floating-point values and texts.</summary>
internal sealed record Tally(long[] Counts, double[] Values)
{
    public string[] Texts { get; init; } = [];

    public static Tally Of(params double[] values) => new([], values);

    public static Tally Read(BinaryReader reader)
    {
        long[] counts = new long[reader.Fitting(reader.Read7BitEncodedInt())];
        for (int i = 0; i < counts.Length; i++)
        {
            counts[i] = reader.Read7BitEncodedInt64();
        }

        double[] values = reader.ReadDoubles();
        string[] texts = new string[reader.Fitting(reader.Read7BitEncodedInt())];
        for (int i = 0; i < texts.Length; i++)
        {
            texts[i] = reader.ReadString();
        }

        return new Tally(counts, values) { Texts = texts };
    }

    /// <summary>Reads what <see cref="WriteAll"/> wrote into an array of the same length.</summary>
    public static void ReadAll(BinaryReader reader, Tally?[] tallies)
    {
        for (int i = 0; i < tallies.Length; i++)
        {
            tallies[i] = reader.ReadBoolean() ? Read(reader) : null;
        }
    }

    public static void WriteAll(BinaryWriter writer, Tally?[] tallies)
    {
        foreach (Tally? tally in tallies)
        {
            writer.Write(tally is not null);
            tally?.Write(writer);
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(Counts.Length);
        foreach (long count in Counts)
        {
            writer.Write7BitEncodedInt64(count);
        }

        writer.WriteDoubles(Values);
        writer.Write7BitEncodedInt(Texts.Length);
        foreach (string text in Texts)
        {
            writer.Write(text);
        }
    }

    /// <summary>Adds the counts, and the values or only the first of them, element by element.</summary>
    public Tally Add(Tally other, int? values = null)
    {
        for (int i = 0; i < Counts.Length; i++)
        {
            Counts[i] += other.Counts[i];
        }

        for (int i = 0; i < (values ?? Values.Length); i++)
        {
            Values[i] += other.Values[i];
        }

        return this;
    }
}
