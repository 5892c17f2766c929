using System.Text.Json;

namespace JabCluster.Statistics;

/// <summary>An object of the user's, in this process.</summary>
internal sealed class ManagedPart(string name, object code, string fingerprint) : OwnPart(name, fingerprint)
{
    public override bool Generates => code is IGenerator;

    public override bool Analyses => code is IProcedure;

    public override double? DeclaredSeconds(int n, bool asGenerator)
    {
        double? seconds = asGenerator ? ((IGenerator)code).EstimatedSeconds(n) : ((IProcedure)code).EstimatedSeconds(n);
        return seconds is null or (> 0 and < double.PositiveInfinity)
            ? seconds
            : throw Failure("declares a cost that is no positive number. Make EstimatedSeconds return one, or null.");
    }

    public override DataSet Generate(int n, JsonElement parameters, long key, long run, CancellationToken cancellation) =>
        Guarded(() =>
            ((IGenerator)code).Generate(n, parameters, new StreamRandom(new RandomStream(key, Purpose.Simulation, run)))
        );

    public override ProcedureAnswer Analyse(DataSet data, JsonElement parameters, long seed, CancellationToken cancellation) =>
        Guarded(() =>
            ((IProcedure)code).Analyse(data, parameters, new StreamRandom(new RandomStream(seed, Purpose.Simulation, 0)))
        );

    private T Guarded<T>(Func<T?> call)
        where T : class
    {
        T? answer;
        try
        {
            answer = call();
        }
        catch (Exception problem) when (problem is not OutOfMemoryException)
        {
            JabInputException failure = Failure($"threw {problem.GetType().Name}: {problem.Message}");
            failure.Data[nameof(problem.StackTrace)] = problem.StackTrace;
            throw failure;
        }

        return answer ?? throw Failure("returned null.");
    }
}
