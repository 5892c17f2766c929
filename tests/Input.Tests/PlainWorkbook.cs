using System.IO.Compression;

namespace JabCluster.Input.Tests;

/// <summary>A workbook of one sheet, written as XML so that it can hold what no library would write.</summary>
internal static class PlainWorkbook
{
    /// <summary>A sheet's rows. A cell is a number, an error such as #N/A, or text.</summary>
    public static string Rows(params string[] lines)
    {
        static string Cell(string text) =>
            text.Length == 0 ? "<c/>"
            : text[0] == '#' ? $"<c t=\"e\"><v>{text}</v></c>"
            : char.IsDigit(text[0]) ? $"<c><v>{text}</v></c>"
            : $"<c t=\"inlineStr\"><is><t>{text}</t></is></c>";
        IEnumerable<string> rows = lines.Select(
            (line, row) => $"<row r=\"{row + 1}\">{string.Concat(line.Split(',').Select(Cell))}</row>"
        );
        return $"<sheetData>{string.Concat(rows)}</sheetData>";
    }

    /// <param name="sheet">The inside of the worksheet element.</param>
    /// <param name="strict">Use the namespaces of Strict Open XML.</param>
    public static byte[] Of(string sheet, bool strict = false)
    {
        string main = strict
            ? "http://purl.oclc.org/ooxml/spreadsheetml/main"
            : "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
        string links = strict
            ? "http://purl.oclc.org/ooxml/officeDocument/relationships"
            : "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        string Link(string type, string target) =>
            "<Relationships xmlns=\"http://schemas.openxmlformats.org/package/2006/relationships\">"
            + $"<Relationship Id=\"r1\" Type=\"{links}/{type}\" Target=\"{target}\"/></Relationships>";
        (string Name, string Xml)[] parts =
        [
            ("_rels/.rels", Link("officeDocument", "xl/workbook.xml")),
            ("xl/_rels/workbook.xml.rels", Link("worksheet", "worksheets/sheet1.xml")),
            (
                "xl/workbook.xml",
                $"<workbook xmlns=\"{main}\" xmlns:r=\"{links}\">"
                    + "<sheets><sheet name=\"Data\" sheetId=\"1\" r:id=\"r1\"/></sheets></workbook>"
            ),
            ("xl/worksheets/sheet1.xml", $"<worksheet xmlns=\"{main}\">{sheet}</worksheet>"),
        ];
        var packed = new MemoryStream();
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, string xml) in parts)
            {
                ZipArchiveEntry entry = archive.CreateEntry(name);
                entry.LastWriteTime = new DateTimeOffset(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using var writer = new StreamWriter(entry.Open());
                writer.Write(xml);
            }
        }

        return packed.ToArray();
    }
}
