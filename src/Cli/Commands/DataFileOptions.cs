using System.CommandLine;
using JabCluster.Input;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>The options that say how a data file is read.</summary>
internal sealed class DataFileOptions(Command command)
{
    private readonly Option<string> _transform = command.AddValue("--transform", "NAME", "Analyse diff, log or log-return of each column, for levels and prices.");
    private readonly Option<string> _missing = command.AddValue("--missing", "RULE", "error (default) or drop: leave out rows with gaps, which changes the series' dependence.");
    private readonly Option<string> _time = command.AddValue("--time", "NAME", "The column that dates the rows, or none. Default: found from the file.");
    private readonly Option<bool> _sort = command.AddFlag("--sort", "Put the rows in the order of the time column, oldest first.");
    private readonly Option<string> _sheet = command.AddValue("--sheet", "NAME", "A workbook's sheet, by name or position. Default: the only one with data.");
    private readonly Option<string> _delimiter = command.AddValue("--delimiter", "NAME", "comma, semicolon, tab, pipe or space. Default: found from the file.");
    private readonly Option<string> _decimal = command.AddValue("--decimal", "MARK", "point or comma. Default: found from the file.");
    private readonly Option<string> _header = command.AddValue("--header", "yes|no", "Whether the table's first line names its columns. Default: found from the file.");
    private readonly Option<string> _skip = command.AddValue("--skip", "N", "The number of lines above the table. Default: found from the file.");
    private readonly Option<string> _encoding = command.AddValue("--encoding", "NAME", "A code page such as windows-1251. Default: Unicode, else windows-1252.");

    private enum Answer
    {
        Yes,
        No,
    }

    public ReadOptions Read(ParseResult parsed) => new()
    {
        Transform = parsed.Choice<Transform>(_transform) ?? default,
        Missing = parsed.Choice<MissingValues>(_missing) ?? default,
        Time = parsed.GetValue(_time),
        Sort = parsed.GetValue(_sort),
        Sheet = parsed.GetValue(_sheet),
        Delimiter = parsed.GetValue(_delimiter) switch
        {
            "," => Delimiter.Comma,
            ";" => Delimiter.Semicolon,
            "\t" or "\\t" => Delimiter.Tab,
            "|" => Delimiter.Pipe,
            " " => Delimiter.Space,
            _ => parsed.Choice<Delimiter>(_delimiter),
        },
        DecimalMark = parsed.GetValue(_decimal) switch
        {
            "." => DecimalMark.Point,
            "," => DecimalMark.Comma,
            _ => parsed.Choice<DecimalMark>(_decimal),
        },
        Header = parsed.Choice<Answer>(_header) is Answer answer ? answer == Answer.Yes : null,
        Skip = parsed.SmallCount(_skip) is int lines ? lines >= 0 ? lines : throw new JabInputException($"--skip must be 0 or more, not {lines}.") : null,
        Encoding = parsed.GetValue(_encoding),
    };
}
