using System.IO.Compression;
using System.Text;
using ExcelDataReader;
using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>One sheet of an .xlsx workbook.</summary>
internal sealed class Workbook : TableFile
{
    private const int MostSheetRows = 1 << 20;

    // Empty cells take time too, and one cell in a far corner makes billions of them.
    private const long MostSheetCells = 200_000_000;

    private readonly IExcelDataReader _workbook;
    private readonly string _file;
    private readonly ReadOptions _options;
    private readonly int _sheet;

    private Workbook(IExcelDataReader workbook, string file, ReadOptions options)
    {
        (_workbook, _file, _options) = (workbook, file, options);
        _sheet = ChooseSheet(workbook, file, options);
        RowsOf(workbook, _sheet, file, options);
        Name = workbook.ResultsCount > 1 ? $"{file}, sheet {CellText.Quote(workbook.Name)}" : file;
    }

    public override string Name { get; }

    public override string Unit => "row";

    public override bool CanReread => true;

    public override IReadOnlyList<Delimiter?> Delimiters => [null];

    public static Workbook Unpack(FileContent content, ReadOptions options)
    {
        // The library asks for windows-1252 even when it reads .xlsx.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        string name = content.Name;
        MemoryStream packed = FileContent.ReadWithin(content.Open(), Limits.WorkbookBytes)
            ?? throw new JabInputException(
                InputFault.OverLimit,
                $"{name} is larger than the limit of {Limits.WorkbookBytes >> 20} MB for a workbook. Save the sheet as CSV."
            );
        try
        {
            CheckArchive(packed, name);
            return new Workbook(ExcelReaderFactory.CreateOpenXmlReader(packed), name, options);
        }
        catch (Exception problem) when (IsDamage(problem))
        {
            throw Damaged(name);
        }
    }

    // The library lets all manner of exceptions out of a malformed file.
    public static bool IsDamage(Exception problem) =>
        problem is not (JabInputException or OperationCanceledException or OutOfMemoryException);

    public static JabInputException Damaged(string name) =>
        new(
            InputFault.Malformed,
            $"{name} is a damaged or incomplete workbook. Open it in a spreadsheet program and save it again as .xlsx or CSV."
        );

    public override TableSource OpenWhole()
    {
        List<SampleRow> sample = OpenRows(null).Sample();
        return Describe(sample, OpenRows(null), null, _workbook.RowCount);
    }

    public override RowReader OpenRows(Delimiter? delimiter)
    {
        try
        {
            return RowsOf(_workbook, _sheet, _file, _options);
        }
        catch (Exception problem) when (IsDamage(problem))
        {
            throw Damaged(_file);
        }
    }

    public override void Dispose()
    {
        _workbook.Dispose();
        base.Dispose();
    }

    protected override TableSource Describe(List<SampleRow> sample, RowReader rows, Delimiter? delimiter, long expectedRows) =>
        new(Name, sample, rows)
        {
            IsSheet = true,
            Unit = Unit,
            ExpectedRows = expectedRows,
        };

    // An entry never unpacks past its declared length, so the declarations are enough.
    private static void CheckArchive(MemoryStream packed, string name)
    {
        using (var archive = new ZipArchive(packed, ZipArchiveMode.Read, leaveOpen: true))
        {
            if (
                !archive.Entries.Any(entry =>
                    entry.FullName.Replace('\\', '/').Equals("xl/workbook.xml", StringComparison.OrdinalIgnoreCase)
                )
            )
            {
                throw new JabInputException(
                    InputFault.Malformed,
                    $"{name} is a zip archive but not an .xlsx workbook. Unpack it, or save the data as .xlsx or CSV."
                );
            }

            if (archive.Entries.Sum(entry => (double)entry.Length) > Limits.UnpackedWorkbookBytes)
            {
                throw new JabInputException(
                    InputFault.OverLimit,
                    $"{name} unpacks to more than the limit of {Limits.UnpackedWorkbookBytes >> 20} MB. Save the sheet as CSV."
                );
            }
        }

        packed.Position = 0;
    }

    private static int ChooseSheet(IExcelDataReader workbook, string name, ReadOptions options)
    {
        var names = new List<string>();
        var withData = new List<int>();
        do
        {
            if (
                options.Sheet is null
                && workbook.ResultsCount > 1
                && workbook.VisibleState == "visible"
                && IsWithinLimits(workbook)
                && new SheetRows(workbook, name).Sample().Count(row => row.HasNumber) > 2
            )
            {
                withData.Add(names.Count);
            }

            names.Add(workbook.Name);
        } while (workbook.NextResult());

        if (options.Sheet is null)
        {
            return withData.Count < 2
                ? withData.FirstOrDefault()
                : throw new JabInputException(
                    InputFault.Ambiguous,
                    $"{name} has numbers on several sheets. Choose one with {Mention.Sheet}: "
                        + $"{CellText.List(withData.ConvertAll(sheet => names[sheet]))}."
                );
        }

        int named = names.FindIndex(sheet => sheet.Trim().Equals(options.Sheet.Trim(), StringComparison.OrdinalIgnoreCase));
        return named >= 0 ? named
            : int.TryParse(options.Sheet, out int position) && position >= 1 && position <= names.Count ? position - 1
            : throw new JabInputException(
                InputFault.UnknownName,
                $"{name} has no sheet {CellText.Quote(options.Sheet)}.{Spelling.Suggestion(options.Sheet, names)} Its "
                    + $"sheets are {CellText.List(names)}."
            );
    }

    // A damaged row number can make the library's count overflow.
    private static bool IsWithinLimits(IExcelDataReader workbook) =>
        workbook.FieldCount <= Limits.Columns
        && workbook.RowCount is >= 0 and <= MostSheetRows
        && (long)workbook.FieldCount * workbook.RowCount <= MostSheetCells;

    private static SheetRows RowsOf(IExcelDataReader workbook, int sheet, string name, ReadOptions options)
    {
        workbook.Reset();
        for (int passed = 0; passed < sheet; passed++)
        {
            workbook.NextResult();
        }

        if (!IsWithinLimits(workbook))
        {
            throw new JabInputException(
                InputFault.OverLimit,
                $"{name} has cells beyond a sheet's limits of {MostSheetRows:N0} rows, {Limits.Columns:N0} columns "
                    + $"and {MostSheetCells:N0} cells. Delete any stray cell far from the table, or save the sheet as CSV."
            );
        }

        var rows = new SheetRows(workbook, name);
        while (rows.Line < options.Skip && rows.MoveNext()) { }

        return rows;
    }
}
