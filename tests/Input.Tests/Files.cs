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

    public static double[] Values(this DataSet data) => Assert.Single(data.Columns).Values.ToArray();

    public static string[] Codes(this DataSet data) => [.. data.Warnings.Select(warning => warning.Code)];
}
