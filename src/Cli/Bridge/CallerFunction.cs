using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using JabCluster.Statistics;

namespace JabCluster.Cli;

/// <summary>
/// A generator or a procedure that lives in the caller's own process. It gets a program's lines, one call at a time.
/// </summary>
internal sealed class CallerFunction(string name, string source, BridgeLines lines, Lock turn)
    : OwnPart(name, Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(source))))
{
    public override bool Generates => true;

    public override bool Analyses => true;

    public override double? DeclaredSeconds(int n, bool asGenerator) => null;

    public override DataSet Generate(int n, JsonElement parameters, long key, long run, CancellationToken cancellation) =>
        new(Call(LineProtocol.ForGenerator(n, ProgramPart.SeedOf(key, run), parameters), LineProtocol.ColumnsOf));

    public override ProcedureAnswer Analyse(DataSet data, JsonElement parameters, long seed, CancellationToken cancellation) =>
        Call(LineProtocol.ForProcedure(data, ProgramPart.SeedOf(seed, 0), parameters), LineProtocol.AnswerOf);

    private T Call<T>(ReadOnlyMemory<byte> line, Func<JsonElement, T> read)
    {
        byte[] call =
        [
            .. "{\"name\":"u8,
            .. JsonSerializer.SerializeToUtf8Bytes(Name),
            .. ",\"input\":"u8,
            .. line.Span[..^1],
            .. "}"u8,
        ];
        string reply;
        lock (turn)
        {
            lines.Send("call", call.AsSpan());
            reply = lines.Read();
        }

        try
        {
            using JsonDocument answer = LineProtocol.Parse(Encoding.UTF8.GetBytes(reply));
            return LineProtocol.ErrorOf(answer.RootElement) is string error
                ? throw Failure($"failed: {error}")
                : read(answer.RootElement);
        }
        catch (FormatException fault)
        {
            throw Failure(fault.Message);
        }
    }
}
