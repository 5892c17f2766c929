using System.Text;
using JabCluster.Silo;

namespace JabCluster.Cluster.Tests;

/// <summary>Any body of a submission, in either form, is refused or stored as what it says.</summary>
public sealed class SubmissionFuzzTests
{
    private const long MemoryCap = 32 << 20;

    [Fact]
    public void Binary_submissions()
    {
        double[] values = [3, 1, 4, 1, 5];
        DataSet[] samples =
        [
            DataSet.Of(values),
            new DataSet([new("x", values), new("y", values)], [new("code", "text")], new TimeAxis("day", values, IsDate: true))
            {
                Selection = "Rows 2 to 6.",
            }.WithChains([new("a", 2), new("b", 3)]),
        ];

        new Fuzzer
        {
            Cases = 2_000,
            MemoryCap = MemoryCap,
            IsRefusal = problem => problem is JabInputException,
        }.OnBytes(samples.Select(data => Submission.Pack("""{"kind":"run"}""", DataSetFormat.Write(data))), body =>
            AssertStorable(Submission.Unpack(body))
        );
    }

    [Fact]
    public void JSON_submissions() =>
        new Fuzzer
        {
            Cases = 2_000,
            MemoryCap = MemoryCap,
            Tokens = """{ } [ ] , : " null true [] {} "" \ud800 \u0000 é request data time chains name rows values kind""".Split(
                ' '
            ),
            IsRefusal = problem => problem is JabInputException or BadParameterException,
        }.OnEncodedText(
            [
                """{"request":{"burnIn":"auto","level":0.9},"data":[1.5,2,3e1,4],"chains":[2,2]}"""u8.ToArray(),
                """{"data":{"x":[1,2,3],"y":[4,5,6]},"chains":[{"name":"a","rows":1},{"rows":2}],"request":{}}"""u8.ToArray(),
                """{"time":{"name":"day","values":[1,2],"isDate":true},"data":[1,2],"request":{"kind":"run"}}"""u8.ToArray(),
            ],
            body => AssertStorable(JsonSubmission.Read(body, checkRows: _ => { }))
        );

    [Fact]
    public void A_refusal_quotes_only_the_start_of_a_huge_name()
    {
        byte[] body = Encoding.UTF8.GetBytes($$$"""{"data":{"{{{new string('{', 200_000)}}}":[1,null]}}""");

        string message = Assert.Throws<JabInputException>(() => JsonSubmission.Read(body, checkRows: _ => { })).Message;

        Assert.InRange(message.Length, 0, 11_000);
        Assert.Contains("row 2 is null", message);
    }

    private static void AssertStorable(JobInput input)
    {
        string request = Submission.WriteRequest(input.Request);
        byte[] data = input.Data is null ? [] : DataSetFormat.Write(input.Data);

        JobInput stored = Submission.Unpack(Submission.Pack(request, data));

        Assert.Equal(request, Submission.WriteRequest(stored.Request));
        Assert.Equal(data, stored.Data is null ? [] : DataSetFormat.Write(stored.Data));
    }
}
