using CsCheck;

namespace JabCluster.Cluster.Tests;

public sealed class SubmissionFormatTests
{
    private const string Seed = "0000000000a1";

    private static readonly Gen<DataSet> DataSets =
        from rows in Gen.Int[1, 20]
        from columns in Gen.Double.Where(double.IsFinite).Array[rows].Array[1, 4]
        from name in Gen.String[Gen.Char[' ', '\ud7ff'], 0, 5]
        from timed in Gen.Bool
        from firstChain in Gen.Int[0, rows - 1]
        from selected in Gen.Bool
        select new DataSet(
            [.. columns.Select((values, position) => new DataColumn(name + position, values))],
            name.Length % 2 == 0 ? [] : [new Warning("code", name)],
            timed ? new TimeAxis(name, columns[0], rows % 2 == 0) : null
        )
        {
            Selection = selected ? name : null,
        }.WithChains(firstChain == 0 ? [] : [new(name, firstChain), new("last", rows - firstChain)]);

    [Fact]
    public void Any_data_set_comes_back_bit_for_bit() =>
        DataSets.Sample(
            data =>
            {
                DataSet back = Submission.Unpack(Pack(data)).Data!;
                Assert.Equal(data.Columns.Select(column => column.Name), back.Columns.Select(column => column.Name));
                Assert.Equal(
                    data.Columns.SelectMany(column => Bits(column.Values)),
                    back.Columns.SelectMany(column => Bits(column.Values))
                );
                Assert.Equal(data.Warnings, back.Warnings);
                Assert.Equal(data.Chains, back.Chains);
                Assert.Equal(data.Selection, back.Selection);
                Assert.Equal((data.Time?.Name, data.Time?.IsDate), (back.Time?.Name, back.Time?.IsDate));
                Assert.Equal(Bits(data.Time?.Values ?? default), Bits(back.Time?.Values ?? default));
            },
            seed: Seed,
            threads: 1
        );

    [Fact]
    public void A_data_set_that_is_cut_anywhere_is_bad_input_and_one_that_is_damaged_is_no_worse() =>
        Gen.Select(DataSets, Gen.Int[0, 9999], Gen.Byte)
            .Sample(
                (data, where, value) =>
                {
                    byte[] written = DataSetFormat.Write(data);
                    Assert.Throws<JabInputException>(() => DataSetFormat.Read(written[..(where % written.Length)]));
                    byte[] packed = Pack(data);
                    packed[where % packed.Length] = value;
                    Assert.True(Record.Exception(() => Submission.Unpack(packed)) is null or JabInputException);
                },
                seed: Seed,
                iter: 2000,
                threads: 1
            );

    [Fact]
    public void The_hash_covers_names_values_warnings_time_chains_and_selection()
    {
        double[] values = [1, 2];
        DataColumn[] columns = [new("x", values)];
        DataSet[] variants =
        [
            new(columns),
            DataSet.Of(values, "y"),
            DataSet.Of(new double[] { 2, 1 }),
            new(columns, [new Warning("a", "b")]),
            new(columns, time: new TimeAxis("t", values, IsDate: false)),
            new(columns, time: new TimeAxis("t", values, IsDate: true)),
            new(columns) { Selection = "" },
            new DataSet(columns).WithChains([new("a", 1), new("b", 1)]),
            new DataSet(columns).WithChains([new("a", 1), new("c", 1)]),
        ];

        Assert.Distinct(variants.Select(data => DataSetFormat.Hash(DataSetFormat.Write(data))));
    }

    [Fact]
    public void Version_1_has_this_layout()
    {
        byte[] stored = Convert.FromHexString(
            "01000000" + "01000000" + "01000000" + "0178" + "000000000000F83F" + "00" + "00000000"
        );

        Assert.Equal(1.5, DataSetFormat.Read(stored).Columns.Single(column => column.Name == "x").Values.Span[0]);
        Assert.Equal(stored, DataSetFormat.Write(DataSet.Of(new[] { 1.5 })));
        stored[0] = 4;
        Assert.Contains("version 4", Assert.Throws<JabInputException>(() => DataSetFormat.Read(stored)).Message);
    }

    [Fact]
    public void Version_2_has_this_layout()
    {
        const string Columns = "02000000" + "01000000" + "0178" + "000000000000F83F" + "0000000000000040";
        const string NoTimeOrWarnings = "00" + "00000000";
        const string Chains = "02000000" + "0161" + "01000000" + "0162" + "01000000";
        DataSet data = new DataSet([new("x", new[] { 1.5, 2 })]) { Selection = "s" }.WithChains([new("a", 1), new("b", 1)]);

        Assert.Equal(
            "02000000" + Columns + NoTimeOrWarnings + Chains + "01" + "0173",
            Convert.ToHexString(DataSetFormat.Write(data))
        );
    }

    private static byte[] Pack(DataSet data) => Submission.Pack(JabJson.Write(Jobs.Small()), DataSetFormat.Write(data));

    private static long[] Bits(ReadOnlyMemory<double> values) =>
        Array.ConvertAll(values.ToArray(), BitConverter.DoubleToInt64Bits);
}
