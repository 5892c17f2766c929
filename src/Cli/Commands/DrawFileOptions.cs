using System.CommandLine;
using System.Text;
using JabCluster.Reports;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>The options that save a run's replicates, and the rows that they drew.</summary>
internal sealed class DrawFileOptions(Command command)
{
    private const long MostNumbers = 100_000_000;
    private const long UsualReplicates = 10_000;
    private const long FewestDefaultReplicates = 1000;
    private const int BufferSize = 1 << 16;

    private readonly Option<string> _replicates = command.AddValue(
        "--save-replicates",
        "FILE.csv",
        "Also write the statistic's value on every replicate. Without --replicates, the run then has 10,000."
    );
    private readonly Option<string> _indices = command.AddValue(
        "--save-indices",
        "FILE.csv",
        "Also write the data rows, from 1, that every replicate drew. Each saved file holds at most 1e8 numbers."
    );

    public bool AreAskedFor(ParseResult parsed) => Asked(parsed).Any();

    /// <summary>Refuses a file that cannot be written, or that is the input or another output.</summary>
    public void Check(ParseResult parsed, string inputPath, string? otherOutput)
    {
        List<string> taken = otherOutput is null ? [] : [Path.GetFullPath(otherOutput)];
        foreach ((Option<string> option, string path) in Asked(parsed))
        {
            OutputFile.Check(option.Name, path, inputPath == "-" ? "/dev/stdin" : inputPath, ".csv");
            if (taken.Contains(Path.GetFullPath(path), StringComparer.OrdinalIgnoreCase))
            {
                throw new JabInputException($"{option.Name} {path} is the file of another option too. Choose another name.");
            }

            taken.Add(Path.GetFullPath(path));
        }
    }

    /// <summary>The request with a number of replicates that the files can hold.</summary>
    /// <exception cref="JabInputException">They cannot hold what it asks, or its scheme draws no rows.</exception>
    public RunRequest Fit(ParseResult parsed, RunRequest request, DataSet data)
    {
        RunOptions.Check(request);
        bool savesIndices = parsed.GetValue(_indices) is not null;
        if (savesIndices)
        {
            Draws.RequireRows(SchemeCatalogue.Of(request.Scheme ?? Scheme.Moving));
        }

        string option = savesIndices ? _indices.Name : _replicates.Name;
        long numbersEach = savesIndices
            ? request.Horizon ?? data.Rows
            : StatisticShape.Of(request, data.Columns.Count, registry: null).Components;
        long most = MostNumbers / numbersEach;
        string limit = $"{option} writes at most {MostNumbers:N0} numbers, which here is {Figures.Count(most, "replicate")}.";
        if (request.Precision is not null)
        {
            return request.MaxReplicates <= most
                ? request
                : throw new JabInputException($"{limit} With --precision, give --max-replicates {most} or fewer.");
        }

        long replicates = request.Replicates ?? Math.Clamp(Bootstrap.TwoDigits(most), FewestDefaultReplicates, UsualReplicates);
        return replicates <= most
            ? request with
            {
                Replicates = replicates,
            }
            : throw new JabInputException($"{limit} Give --replicates {most} or fewer; another --seed gives others.");
    }

    public void Write(ParseResult parsed, RunRequest request, RunResult result, DataSet data, CancellationToken cancellation)
    {
        var draws = new Draws(data, request, result);
        if (parsed.GetValue(_replicates) is string replicates)
        {
            bool isAscii = result.Estimates.All(estimate => Ascii.IsValid(estimate.Name));
            WriteWhole(replicates, marksUnicode: !isAscii, csv => DrawsCsv.WriteReplicates(csv, draws, cancellation));
        }

        if (parsed.GetValue(_indices) is string indices)
        {
            WriteWhole(indices, marksUnicode: false, csv => DrawsCsv.WriteIndices(csv, draws, cancellation));
        }
    }

    /// <summary>A file cut short would pass for a smaller bootstrap, so it gets its name only once it is whole.</summary>
    private static void WriteWhole(string path, bool marksUnicode, Action<TextWriter> write)
    {
        string partial = $"{path}.{Path.GetRandomFileName()}";
        try
        {
            using (var csv = new StreamWriter(partial, append: false, new UTF8Encoding(marksUnicode), BufferSize))
            {
                write(csv);
            }

            File.Move(partial, path, overwrite: true);
        }
        finally
        {
            File.Delete(partial);
        }

        if (!Console.IsErrorRedirected)
        {
            Console.Error.Write($"\nWrote {Output.Printable(path)}.\n");
        }
    }

    private IEnumerable<(Option<string> Option, string Path)> Asked(ParseResult parsed) =>
        from option in (Option<string>[])[_replicates, _indices]
        let path = parsed.GetValue(option)
        where path is not null
        select (option, path);
}
