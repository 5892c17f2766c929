using System.Reflection;

namespace JabCluster.Statistics;

/// <summary>
/// Every timing constant that planning rests on, in seconds of one core for each unit that its name says. They choose the
/// default replicates, the JAB method and the cut of shards. Nothing is timed at run time, so a request's plan is the same
/// on every machine.
/// </summary>
/// <remarks>
/// The initial values are those of state format 1, whose checkpoints hold no plan. Leave them be, and retune in
/// <see cref="Current"/>.
/// </remarks>
internal sealed record CostModel
{
    public static CostModel Original { get; } = new();

    /// <summary>What new jobs are planned with.</summary>
    public static CostModel Current { get; } = new() { Rules = PlanningRules.ResolvedJab };

    /// <summary>The ways of working that a job may use. It keeps to those that it began with.</summary>
    public PlanningRules Rules { get; private set; }

    // Evaluating a statistic on weights
    public double WeightedRow { get; init; } = 1.5e-9;
    public double FeatureValue { get; init; } = 2e-10;
    public double StretchFeatureValue { get; init; } = 3e-10;
    public double ScalarTapeCall { get; init; } = 1e-7;
    public double ScalarTapeStep { get; init; } = 4e-9;
    public double SortedRow { get; init; } = 3e-9;
    public double HuberRow { get; init; } = 8e-9;
    public double CustomRow { get; init; } = 5e-9;
    public double LagProduct { get; init; } = 2e-10;

    // Drawing one resample at a time
    public double WeightOfRow { get; init; } = 1e-9;
    public double CopiedValue { get; init; } = 2e-9;
    public double ScalarDraw { get; init; } = 3e-9;
    public double GammaDraw { get; init; } = 8e-8;
    public double DrawInWindow { get; init; } = 2e-9;

    // Drawing from a table of block sums
    public double TableReplicate { get; init; } = 1e-8;
    public double TableDraw { get; init; } = 5e-10;
    public double TableRowByte { get; init; } = 1e-11;
    public double PathDraw { get; init; } = 1e-9;
    public double VectorTapeStep { get; init; } = 2e-10;
    public double CoupledReplicate { get; init; } = 5e-8;
    public double SpareDraw { get; init; } = 3e-9;
    public double CoupledDrawPair { get; init; } = 1.5e-9;
    public double WindowPair { get; init; } = 6e-10;
    public double WindowComponent { get; init; } = 4e-10;

    // How many times slower a draw is once its table outgrows the second-level cache, and then the third
    public double PastSecondCache { get; init; } = 2.5;
    public double PastThirdCache { get; init; } = 6;

    // Tallying a replicate
    public double PlainMeasure { get; init; } = 1.5e-9;
    public double CoupledMeasure { get; init; } = 3e-10;
    public double ReuseMeasure { get; init; } = 1.5e-10;
    public double ReuseDraw { get; init; } = 5e-10;
    public double ReuseBlock { get; init; } = 3e-11;

    // Inverting a characteristic function, and smoothing
    public double WaveBlock { get; init; } = 1e-7;
    public double WavePoint { get; init; } = 1.5e-10;
    public double InvertedPoint { get; init; } = 5e-9;
    public double QuantilePoint { get; init; } = 3e-9;
    public double SmoothedMeasure { get; init; } = 2e-9;
    public double TangentColumn { get; init; } = 1e-10;

    // A campaign's runs
    public double DataSet { get; init; } = 3e-6;
    public double Innovation { get; init; } = 2e-8;
    public double ArmaTerm { get; init; } = 1e-9;
    public double TransformedValue { get; init; } = 3e-8;
    public double EstimatedValue { get; init; } = 5e-8;
    public double RunSetUp { get; init; } = 2e-5;
    public double RunRow { get; init; } = 4e-8;
    public double KeptReplicate { get; init; } = 4e-8;
    public double EdgeworthWindow { get; init; } = 1.2e-6;
    public double SimulatedWindowTarget { get; init; } = 1.2e-5;

    // Simulating from a model of the data
    public double Rebinding { get; init; } = 1e-5;
    public double SieveRow { get; init; } = 4e-8;
    public double SimulatedSeries { get; init; } = 4e-7;
    public double SimulatedStep { get; init; } = 2e-9;
    public double SimulatedFeature { get; init; } = 7e-10;
    public double FittedRow { get; init; } = 5e-7;

    // Comparing: one column's part in a sum over shared draws, and in a step of a simulation
    public double SharedValue { get; init; } = 1e-10;
    public double JointStep { get; init; } = 1e-9;

    // Budgets: how long a default job, or a shard, should take
    public double DefaultJob { get; init; } = 1.5;
    public double Calibration { get; init; } = 0.12;
    public double QuickJab { get; init; } = 3;
    public double BearableJab { get; init; } = 30;
    public double FinestGrid { get; init; } = 8;
    public double ShortestShard { get; init; } = 0.02;
    public double LongestShard { get; init; } = 0.2;
    public double LongestBulkyShard { get; init; } = 0.8;
    public double CoupledShard { get; init; } = 0.05;
    public double RunsShard { get; init; } = 0.05;

    public static CostModel Read(BinaryReader reader)
    {
        int retuned = reader.Read7BitEncodedInt();
        CostModel model = Original with { };
        for (int i = 0; i < retuned; i++)
        {
            string name = reader.ReadString();
            if (name == nameof(Rules))
            {
                model.Rules = RulesOf(reader.ReadDouble());
                continue;
            }

            PropertyInfo constant = Array.Find(Constants(), known => known.Name == name)
                ?? throw new InvalidDataException($"This job was planned by a later release, which has the cost '{name}'.");
            constant.SetValue(model, reader.ReadDouble());
        }

        return model;
    }

    /// <summary>Writes the rules and the constants that differ from <see cref="Original"/>, by name.</summary>
    public void Write(BinaryWriter writer)
    {
        PropertyInfo[] retuned = Array.FindAll(Constants(), constant =>
            !Equals(constant.GetValue(this), constant.GetValue(Original))
        );
        bool hasLaterRules = Rules != Original.Rules;
        writer.Write7BitEncodedInt(retuned.Length + (hasLaterRules ? 1 : 0));
        if (hasLaterRules)
        {
            writer.Write(nameof(Rules));
            writer.Write((double)Rules);
        }

        foreach (PropertyInfo constant in retuned)
        {
            writer.Write(constant.Name);
            writer.Write((double)constant.GetValue(this)!);
        }
    }

    public static PropertyInfo[] Constants() =>
        [
            .. typeof(CostModel)
                .GetProperties(BindingFlags.Instance | BindingFlags.Public)
                .Where(constant => constant.PropertyType == typeof(double))
                .OrderBy(constant => constant.Name, StringComparer.Ordinal),
        ];

    private static PlanningRules RulesOf(double number) =>
        Enum.IsDefined((PlanningRules)number)
            ? (PlanningRules)number
            : throw new InvalidDataException("This job was planned by the rules of a later release.");
}
