using System.IO.Compression;
using JabCluster.Statistics;
using MiniExcelLibs;

namespace JabCluster.Input.Tests;

/// <summary>Workbooks written by another library than the one that reads them.</summary>
public sealed class WorkbookTests
{
    private static readonly double[] Sunspots = Repository.Column("sunspots.csv", "sunspots");
    private static readonly object Dated = Sunspots
        .Select((value, row) => new { date = new DateTime(1970 + row, 1, 1), sunspots = value })
        .ToArray();
    private static readonly object Notes = new[] { new { note = "Wolfer's numbers" } };

    [Fact]
    public void The_only_sheet_with_numbers_gives_the_clean_files_series_and_its_dates()
    {
        DataSet data = Files.Read(Workbook(("About", Notes), ("Data", Dated)));

        Assert.Equal(Sunspots, data.Values());
        Assert.Empty(data.Warnings);
        Assert.Equal([0, 365, 730], data.Time!.Values[..3].ToArray());
    }

    [Fact]
    public void Several_sheets_need_a_choice()
    {
        byte[] workbook = Workbook(("Early", Dated), ("Late", Sunspots.Reverse().Select(value => new { x = value }).ToArray()));

        Assert.EndsWith("--sheet: 'Early', 'Late'.", Files.Refusal(workbook), StringComparison.Ordinal);
        Assert.Equal(Sunspots.Reverse(), Files.Read(workbook, new ReadOptions { Sheet = "late" }).Values());
        Assert.Equal(Sunspots, Files.Read(workbook, new ReadOptions { Sheet = "1" }).Values());
        Assert.Contains(
            "Did you mean 'Early'?",
            Files.Refusal(workbook, new ReadOptions { Sheet = "Erly" }),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void Stored_numbers_keep_their_value_beside_text_with_a_decimal_comma() =>
        Assert.Equal([1.125, 2.5, 963], Files.Read(Workbook(("Data", Column(1.125, "2,5", 963)))).Values());

    [Fact]
    public void An_empty_cell_is_named_by_its_row() =>
        Assert.StartsWith(
            "file, row 3, column 'x': the cell is empty",
            Files.Refusal(Workbook(("Data", Column(1.5, null, 2.5)))),
            StringComparison.Ordinal
        );

    [Fact]
    public void Errors_at_the_end_of_a_lone_column_are_gaps()
    {
        byte[] workbook = PlainWorkbook.Of(PlainWorkbook.Rows("x", "1.5", "2.5", "#N/A", "#DIV/0!"));

        string advice = Files.Refusal(workbook).Advises("--missing drop");

        Files.Read(workbook, Files.Typed(advice)).Warned("missing-dropped").Advises("2 rows, the first on row 4");
    }

    [Theory]
    [InlineData("<cols><col min=\"1\" max=\"1\" hidden=\"0\"/></cols>", false)]
    [InlineData("", true)]
    public void A_column_without_a_width_and_strict_xml_are_read(string columns, bool strict) =>
        Assert.Equal([1.5, 2.5], Files.Read(PlainWorkbook.Of(columns + PlainWorkbook.Rows("x", "1.5", "2.5"), strict)).Values());

    [Fact]
    public void A_sheet_may_hold_several_tables()
    {
        byte[] workbook = PlainWorkbook.Of(
            PlainWorkbook.Rows(",year,x", ",2001,5", ",2002,7", "", "Again", ",year,x", ",2001,6", ",2002,9")
        );

        Files.Refusal(workbook).Advises("2 (2 rows of 'year x', rows 6 to 8)");
        Assert.Equal([6, 9], Files.Read(workbook, Files.Typed("--table 2")).Values());
    }

    [Theory]
    [InlineData("<row r=\"1048576\"><c r=\"XFD1048576\"><v>1</v></c></row>")]
    [InlineData("<row r=\"-2147483648\"><c><v>1</v></c></row>")]
    public void A_cell_in_the_far_corner_is_refused_at_once(string row) =>
        Files.Refusal(PlainWorkbook.Of($"<sheetData>{row}</sheetData>")).Advises("stray cell");

    [Fact]
    public void A_truncated_workbook_is_refused() =>
        Assert.Contains("damaged", Files.Refusal(Workbook(("Data", Dated))[..1500]), StringComparison.Ordinal);

    [Fact]
    public void A_workbook_that_unpacks_past_the_limit_is_refused()
    {
        using var packed = new MemoryStream();
        packed.Write(Workbook(("Data", Dated)));
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Update, leaveOpen: true))
        {
            archive.CreateEntry("padding");
        }

        // The last entry's unpacked length is 24 bytes into its record in the central directory.
        byte[] bytes = packed.ToArray();
        BitConverter.TryWriteBytes(bytes.AsSpan(bytes.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), 600 << 20);

        Assert.Contains("limit of 512 MB", Files.Refusal(bytes), StringComparison.Ordinal);
    }

    private static Dictionary<string, object?>[] Column(params object?[] cells) =>
        [.. cells.Select(cell => new Dictionary<string, object?> { ["x"] = cell })];

    private static byte[] Workbook(params (string Name, object Rows)[] sheets)
    {
        using var stream = new MemoryStream();
        stream.SaveAs(sheets.ToDictionary(sheet => sheet.Name, sheet => sheet.Rows));
        return stream.ToArray();
    }
}
