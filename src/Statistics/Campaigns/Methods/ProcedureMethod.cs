using System.Text.Json;
using JabCluster.Statistics.Jobs;

namespace JabCluster.Statistics.Campaigns;

/// <summary>A registered procedure, whose answers are judged as a run's are.</summary>
internal sealed class ProcedureMethod : CellMethod
{
    private const int MostOthers = 32;
    private const int LongestName = 60;

    private readonly ProcedureRequest _asked;
    private readonly int _n;
    private readonly StatisticRegistry? _registry;
    private readonly OwnPart _procedure;
    private readonly JsonElement _parameters;

    public ProcedureMethod(AnalysisVariant analysis, int n, StatisticRegistry? registry)
    {
        (_asked, _n, _registry) = ((ProcedureRequest)analysis.Request, n, registry);
        CampaignLimits.Require(_asked.Level is > 0 and < 1, $"{analysis.Path}.level must be between 0 and 1.");
        _procedure = OwnCodeUse.Find(registry, _asked.Procedure, $"{analysis.Path}.procedure", asGenerator: false);
        _parameters = OwnCodeUse.AsObject(_asked.Parameters);
        Usual = Read(
            new ProcedureAnswer
            {
                Estimate = 0,
                StandardError = 1,
                Lower = 0,
                Upper = 1,
                PValue = 1,
            },
            truth: 0
        );
    }

    public override long Replicates => 0;

    public override double Level => _asked.Level;

    /// <summary>All that it may give but for numbers under its own names. A call to find out might take minutes.</summary>
    public List<Observation> Usual { get; }

    public override Trial Try(AnalysisRequest request, Func<DataSet> data) =>
        new([Quantity.Estimate("")], 0, _procedure.DeclaredSeconds(_n, asGenerator: false) ?? OwnPart.AssumedSeconds);

    public ProcedureAnswer Call(AnalysisRequest request, DataSet data, CancellationToken cancellation)
    {
        DataSet given = request.Columns is { Count: > 0 }
            ? data.With(new ColumnFinder(data.Columns).Chosen(request.Columns))
            : data;
        ProcedureAnswer answer = _procedure.Analyse(given, _parameters, request.Seed, cancellation);
        return FaultOf(answer) is string fault ? throw _procedure.Failure(fault) : answer;
    }

    public override RunOutcome Analyse(
        AnalysisRequest request,
        DataSet data,
        IReadOnlyList<TrueValue> truths,
        CostModel costs,
        ShardContext context
    ) => new(Read(Call(request, data, context.Cancellation), truths[0].Value ?? double.NaN), []);

    public override List<Observation> Estimates(Simulator model, long key, long run, int rows, CancellationToken cancellation) =>
        QuantityReader.Estimates(_asked, model.Simulate(key, run, rows, cancellation), _registry) is [Observation only]
            ? [only]
            : throw new JabInputException(InputFault.NotDefined, "It has several components, and a procedure has one estimate.");

    private string? FaultOf(ProcedureAnswer answer)
    {
        bool IsUnfit(string name) => name.Length is 0 or > LongestName || Usual.Exists(usual => usual.Quantity.Name == name);
        return answer switch
        {
            { Estimate: null, StandardError: null, Lower: null, Upper: null, PValue: null, Others: null or { Count: 0 } } =>
                "gave no number.",
            { StandardError: < 0 } => "gave a negative standard error.",
            { PValue: < 0 or > 1 } => "gave a p-value outside 0 to 1.",
            _ when answer.Lower > answer.Upper => "gave a lower end above the upper one.",
            { Others.Count: > MostOthers } => $"gave more than {MostOthers} numbers under names of its own.",
            _ when answer.Others?.Keys.FirstOrDefault(IsUnfit) is string name =>
                $"gave a number under '{JsonMistakes.Shorten(name)}', which is empty, too long or taken. "
                    + "The usual ones are estimate, standardError, lower, upper and pValue.",
            _ => null,
        };
    }

    private List<Observation> Read(ProcedureAnswer answer, double truth)
    {
        List<Observation> found = new(10);
        if (answer is not { Lower: null, Upper: null })
        {
            Side side =
                answer.Lower is null ? Side.Upper
                : answer.Upper is null ? Side.Lower
                : Side.TwoSided;
            QuantityReader.AddInterval(found, ("", ""), side, answer.Lower, answer.Upper, truth);
        }

        if (answer.PValue is double pValue)
        {
            found.Add(
                new(
                    new Quantity("", "", Role.Rejects),
                    double.IsNaN(pValue) ? pValue : Convert.ToDouble(Candidate.Rejects(pValue, Level))
                )
            );
        }

        if (answer.Estimate is double estimate)
        {
            found.Add(QuantityReader.Estimate("", estimate));
        }

        if (answer is { Estimate: double value, StandardError: double error })
        {
            QuantityReader.AddError(found, "", "", value, error, _n);
        }
        else if (answer.StandardError is double alone)
        {
            found.Add(new(new Quantity("", "standardError", Role.Plain), alone));
        }

        foreach (
            (string name, double other) in answer.Others?.OrderBy(pair => pair.Key, StringComparer.Ordinal).AsEnumerable() ?? []
        )
        {
            found.Add(new(new Quantity("", name, Role.Plain), other));
        }

        return found;
    }
}
