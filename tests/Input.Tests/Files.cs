using System.IO.Compression;
using System.Text;
using JabCluster.Statistics;

namespace JabCluster.Input.Tests;

/// <summary>Reads files that exist only in a test.</summary>
internal static class Files
{
    public static DataSet Read(byte[] bytes, ReadOptions? options = null) =>
        DataFile.Read(new MemoryStream(bytes), "file", options ?? new ReadOptions()).Data;

    public static DataSet Read(string text, ReadOptions? options = null) => Read(Encoding.UTF8.GetBytes(text), options);

    public static string Refusal(string text, ReadOptions? options = null) => Refusal(Encoding.UTF8.GetBytes(text), options);

    public static string Refusal(byte[] bytes, ReadOptions? options = null)
    {
        string message = Assert.Throws<JabInputException>(() => Read(bytes, options)).Wording.In(Terms.Command);
        Assert.DoesNotContain('\n', message);
        return message;
    }

    /// <summary>The text of a file under tests/inputs.</summary>
    public static string Input(string name) => File.ReadAllText(Path.Combine(Repository.Root, "tests", "inputs", name));

    /// <summary>Options as they are typed after the file's name.</summary>
    public static ReadOptions Typed(string line)
    {
        ILookup<string, string> given = $" {line}"
            .Split(" --", StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Select(option => option.Split(' ', 2))
            .ToLookup(option => option[0], option => option.Length > 1 ? option[1].Trim('\'') : "yes");
        return OptionText.Reading(name => given[name].SingleOrDefault(), name => given[name]) with
        {
            Columns = [.. given["column"]],
        };
    }

    public static DataSet Read(string text, string options) => Read(text, Typed(options));

    public static string Refusal(string text, string options) => Refusal(text, Typed(options));

    /// <summary>The advice, once it is seen to stand in the message.</summary>
    public static string Advises(this string message, string advice)
    {
        Assert.Contains(advice, message, StringComparison.Ordinal);
        return advice;
    }

    public static string Lines(int count, Func<int, FormattableString> line) =>
        string.Concat(Enumerable.Range(0, count).Select(row => FormattableString.Invariant(line(row)) + "\n"));

    public static byte[] Gzip(byte[] bytes)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    /// <summary>The message of the only warning, which must have this code.</summary>
    public static string Warned(this DataSet data, string code)
    {
        Assert.Equal([code], data.Codes());
        return data.Warnings[0].Message;
    }

    public static double[] Values(this DataSet data) => Assert.Single(data.Columns).Values.ToArray();

    public static string[] Codes(this DataSet data) => [.. data.Warnings.Select(warning => warning.Code)];
}
