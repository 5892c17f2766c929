using System.Globalization;
using ExcelDataReader;

namespace JabCluster.Input;

/// <summary>The rows of the sheet at which a workbook's reader stands.</summary>
internal sealed class SheetRows(IExcelDataReader workbook, string name) : RowReader
{
    private static readonly Dictionary<CellError, string> ErrorTexts = new()
    {
        [CellError.NULL] = "#NULL!",
        [CellError.DIV0] = "#DIV/0!",
        [CellError.VALUE] = "#VALUE!",
        [CellError.REF] = "#REF!",
        [CellError.NAME] = "#NAME?",
        [CellError.NUM] = "#NUM!",
    };

    public override ReadOnlySpan<char> this[int column] =>
        (column < Count ? workbook.GetValue(column) : null) switch
        {
            null => column < Count ? ErrorText(workbook.GetCellError(column)) : default,
            DateTime date => date.ToString(
                date.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm:ss.FFF",
                CultureInfo.InvariantCulture
            ),
            object value => CellText.Unquote(Convert.ToString(value, CultureInfo.InvariantCulture)),
        };

    public override double? StoredNumber(int column) => column < Count ? workbook.GetValue(column) as double? : null;

    public override bool MoveNext()
    {
        try
        {
            bool more = workbook.Read();
            (Line, Count) = (Line + 1, workbook.FieldCount);
            return more;
        }
        catch (Exception problem) when (Workbook.IsDamage(problem))
        {
            throw Workbook.Damaged(name);
        }
    }

    public override void Dispose() { }

    private static string ErrorText(CellError? error) =>
        error is CellError known ? ErrorTexts.GetValueOrDefault(known, "#N/A") : "";
}
