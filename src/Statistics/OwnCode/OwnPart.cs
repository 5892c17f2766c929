using System.Text.Json;

namespace JabCluster.Statistics;

/// <summary>A generator or a procedure that was registered by name: a C# object, or an outside program.</summary>
/// <param name="name">What campaigns call it.</param>
/// <param name="fingerprint">Changes with its code.</param>
internal abstract class OwnPart(string name, string fingerprint)
{
    /// <summary>What a call is taken to cost where nothing is declared.</summary>
    public const double AssumedSeconds = 1e-3;

    public string Name => name;

    public string Fingerprint => fingerprint;

    public abstract bool Generates { get; }

    public abstract bool Analyses { get; }

    public abstract double? DeclaredSeconds(int n, bool asGenerator);

    /// <exception cref="JabInputException">The call failed, which fails its run.</exception>
    public abstract DataSet Generate(int n, JsonElement parameters, long key, long run, CancellationToken cancellation);

    /// <exception cref="JabInputException">The call failed, which fails its run.</exception>
    public abstract ProcedureAnswer Analyse(DataSet data, JsonElement parameters, long seed, CancellationToken cancellation);

    public JabInputException Failure(string reason) => new(InputFault.UnsuitableData, $"'{name}' {reason}");
}
