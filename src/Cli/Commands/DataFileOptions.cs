using System.CommandLine;
using JabCluster.Input;

namespace JabCluster.Cli;

/// <summary>The options that say how a data file is read.</summary>
internal sealed class DataFileOptions(Command command)
{
    private readonly Option[] _options =
    [
        command.AddValue("--chain", "NAME", "The column whose labels part the rows into independent runs of one process."),
        command.AddValue("--rows", "A:B", "Keep rows A to B of each chain, counted from 1; either end may be left out."),
        command.AddRepeated(
            "--where",
            "COLUMN=VALUE",
            "Keep the rows that have this value. Repeat it for other columns, or for more values of one."
        ),
        command.AddValue("--table", "N", "Which of the file's tables to read, from 1."),
        command.AddValue("--transform", "NAME", "Analyse diff, log or log-return of each column, for levels and prices."),
        command.AddValue(
            "--missing",
            "RULE",
            "error (default) or drop: leave out rows with gaps, which changes the series' dependence."
        ),
        command.AddRepeated("--missing-code", "TEXT", "A cell that marks a gap, such as -99.99. Repeat it for several."),
        command.AddValue("--time", "NAME", "The column that dates the rows, or none. Default: found from the file."),
        command.AddFlag("--sort", "Put the rows in the order of the time column, oldest first."),
        command.AddValue("--sheet", "NAME", "A workbook's sheet, by name or position. Default: the only one with data."),
        command.AddValue("--delimiter", "NAME", "comma, semicolon, tab, pipe or space. Default: found from the file."),
        command.AddValue("--decimal", "MARK", "point or comma. Default: found from the file."),
        command.AddValue("--header", "yes|no", "Whether the table's first line names its columns. Default: found from the file."),
        command.AddValue("--skip", "N", "The number of lines above the table. Default: found from the file."),
        command.AddValue("--encoding", "NAME", "A code page such as windows-1251. Default: Unicode, else windows-1252."),
    ];

    public ReadOptions Read(ParseResult parsed) =>
        OptionText.Reading(
            name =>
                Named(name) switch
                {
                    null => null,
                    Option<bool> flag => parsed.GetValue(flag) ? "yes" : null,
                    var option => parsed.GetValue((Option<string>)option),
                },
            name => parsed.GetValue((Option<string[]>)Named(name)!) ?? []
        );

    // Only some commands have --by.
    private Option? Named(string name) => _options.Concat(command.Options).FirstOrDefault(option => option.Name == $"--{name}");
}
