using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics.Tests;

public class CompareTests
{
    private static readonly DataSet Six = Rivals.Of(6, step: 0.15);

    public static TheoryData<bool> BothWays => [true, false];

    [Theory]
    [MemberData(nameof(BothWays))]
    public void Rescaling_a_gain_changes_no_p_value_against_the_benchmark(bool calibrates)
    {
        double[] stretched = [.. Six.Values(0).Zip(Six.Values(5), (benchmark, own) => benchmark + (1000 * (own - benchmark)))];
        CompareResult plain = Six.Compare(Request(calibrates));

        CompareResult scaled = new DataSet([.. Six.Columns.Take(5)]).Plus("c5", stretched).Compare(Request(calibrates));

        Assert.Equal(plain.SuperiorityPValue, scaled.SuperiorityPValue);
        Assert.Equal(
            plain.Candidates.Select(one => (one.PValue, one.AdjustedPValue)),
            scaled.Candidates.Select(one => (one.PValue, one.AdjustedPValue))
        );
        Checks.Close(1000 * plain.Candidates[5].Upper!.Value, scaled.Candidates[5].Upper, 1e-8);
    }

    [Theory]
    [MemberData(nameof(BothWays))]
    public void A_copy_of_a_column_changes_no_answer(bool calibrates)
    {
        CompareResult plain = Six.Compare(Request(calibrates));

        CompareResult doubled = Six.Plus("copy", Six.Values(2)).Plus("twin", Six.Values(0)).Compare(Request(calibrates));

        Assert.Equal(plain.Candidates, doubled.Candidates.Take(6));
        Assert.Equal(plain.SuperiorityPValue, doubled.SuperiorityPValue);
        Assert.Equal(plain.Candidates[2] with { Name = "copy" }, doubled.Candidates[6]);
        Assert.Equal((0, 0, 1), (doubled.Candidates[7].Lower, doubled.Candidates[7].Upper, doubled.Candidates[7].AdjustedPValue));
        Assert.Contains("'twin'", doubled.Warning("constant-data"), StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(BothWays))]
    public void Identical_columns_tie_and_a_constant_lead_is_certain(bool calibrates)
    {
        DataSet one = DataSet.Of(Six.Values(0));

        CompareResult same = one.Plus("a", Six.Values(0)).Plus("b", Six.Values(0)).Compare(Request(calibrates));
        CompareResult ahead = one.Plus("a", Six.Values(0).Select(x => x - 0.1)).Compare(Request(calibrates));

        Assert.Equal(1, same.SuperiorityPValue);
        Assert.All(same.Candidates, candidate => Assert.True(candidate.InConfidenceSet));
        Assert.Equal((0.001, 0.001), (ahead.SuperiorityPValue, ahead.Candidates[1].AdjustedPValue));
        Assert.Equal([false, true], ahead.Candidates.Select(candidate => candidate.InConfidenceSet));
    }

    [Fact]
    public void For_independent_normal_gains_the_critical_value_is_Sidaks()
    {
        const int Gains = 10;
        const int Rows = 5000;
        var random = new Random(4);
        DataSet data = Enumerable
            .Range(0, Gains)
            .Aggregate(DataSet.Of(new double[Rows]), (all, j) => all.Plus($"g{j}", Normal.Samples(random, 0, 1).Take(Rows)));
        double[] first = data.Values(1);
        double error = Math.Sqrt((first.Average(x => x * x) - Math.Pow(first.Average(), 2)) / Rows);

        Candidate found = data.Compare(
            Rivals.Blocks with
            {
                BlockLength = 1,
                Replicates = 20_000,
                ConfidenceSet = false,
            }
        ).Candidates[1];

        // The 95% point of 20,000 replicates has an error of 0.01, and the window's one lag moves the scale by 0.35%.
        Checks.Close(Normal.InvCDF(0, 1, (1 + Math.Pow(0.95, 1.0 / Gains)) / 2), (found.Upper - found.Difference) / error, 0.02);
    }

    [Theory]
    [InlineData("mean", "mean(c1-c0)")]
    [InlineData("sharpe", "sharpe(c1)-sharpe(c0)")]
    [InlineData("mean(x*lag(x,1))/mean(`x`^2)", "mean(c1*lag(c1,1))/mean(c1^2)-mean(c0*lag(c0,1))/mean(c0^2)")]
    [InlineData("trimmed-mean:0.1", "trimmed-mean:0.1(c1)-trimmed-mean:0.1(c0)")]
    public void Two_columns_agree_with_a_run_on_their_difference(string statistic, string difference)
    {
        DataSet pair = Rivals.Of(2, step: 0.3);
        var asRun = new RunRequest
        {
            Statistic = difference,
            Null = 0,
            Replicates = 999,
            Jab = JabMethod.Off,
        };
        Estimate run =
            statistic == "mean"
                ? DataSet
                    .Of(pair.Values(1).Zip(pair.Values(0), (a, b) => a - b).ToArray())
                    .Run(asRun with { Statistic = "mean" })
                    .Estimates[0]
                : pair.Run(asRun).Estimates[0];

        Candidate compared = pair.Compare(Rivals.Calibrated with { Statistic = statistic }).Candidates[1];

        Checks.Close(run.Value, compared.Difference, 1e-9);
        Checks.Close(run.Calibrated!.Lower!.Value, compared.Lower, 1e-7);
        Checks.Close(run.Calibrated.Upper!.Value, compared.Upper, 1e-7);
        Checks.Close(run.Test!.PValue!.Value, compared.AdjustedPValue, 1e-7);
    }

    [Theory]
    [InlineData("mean", "mean(c1-c0)")]
    [InlineData("sharpe", "sharpe(c1)-sharpe(c0)")]
    public void Without_calibration_two_columns_count_the_replicates_of_that_run(string statistic, string difference)
    {
        DataSet pair = Rivals.Of(2, step: 0.2);
        var asRun = new RunRequest
        {
            Statistic = difference,
            BlockLength = 5,
            Replicates = 999,
            Calibrate = false,
            Jab = JabMethod.Reuse,
        };
        Estimate first = pair.Run(asRun with { Targets = ["quantile:0.975"] }).Estimates[0];
        double error = (first.Value - first.Intervals[0].Lower!.Value) / first.Targets[0].Value!.Value;
        double t = Math.Abs(first.Value / error);
        IReadOnlyList<TargetResult> tails = pair.Run(asRun with { Targets = [$"cdf:{-t:R}", $"cdf:{t:R}"] }).Estimates[0].Targets;

        Candidate compared = pair.Compare(Rivals.Blocks with { Statistic = statistic, Scheme = null }).Candidates[1];

        Checks.Close(((999 * (tails[0].Value!.Value + 1 - tails[1].Value!.Value)) + 1) / 1000, compared.PValue, 1e-9);
    }

    [Theory]
    [InlineData(Loss.Squared, 2)]
    [InlineData(Loss.Absolute, 1)]
    public void Forecasts_are_compared_by_their_losses(Loss loss, int power)
    {
        DataColumn LossesOf(int j) =>
            new($"c{j}", Six.Values(j).Zip(Six.Values(0), (a, b) => Math.Pow(Math.Abs(a - b), power)).ToArray());
        CompareResult expected = new DataSet([.. Enumerable.Range(1, 5).Select(LossesOf)]).Compare(Rivals.Blocks);

        CompareResult found = Six.Compare(Rivals.Blocks with { Better = null, Actual = "c0", Loss = loss });

        Assert.Equal(("c1", Better.Lower), (found.Benchmark, found.Better));
        Assert.Equal(expected.Candidates.Select(one => one.AdjustedPValue), found.Candidates.Select(one => one.AdjustedPValue));
    }

    [Fact]
    public void Turning_the_data_over_with_the_direction_changes_no_conclusion() => Seeded.Cases(12, random =>
        {
            DataSet data = Rivals.Of(
                random.Next(3, 20),
                random.Next(20, 90),
                step: random.NextDouble() / 5,
                seed: random.Next(1000)
            );
            CompareRequest request = Request(random.Next(2) == 0) with { Benchmark = "c1", Replicates = 199 };
            var negated = new DataSet([
                .. data.Columns.Select((column, j) => column with { Values = Array.ConvertAll(data.Values(j), x => -x) }),
            ]);

            CompareResult lower = data.Compare(request);
            CompareResult higher = negated.Compare(request with { Better = Better.Higher });

            Assert.Equal(lower.SuperiorityPValue, higher.SuperiorityPValue);
            Assert.Equal(1, lower.Candidates.MinBy(one => one.Value)!.ConfidenceSetPValue);
            foreach ((Candidate one, Candidate other) in lower.Candidates.Zip(higher.Candidates))
            {
                Assert.Equal(
                    (one.AdjustedPValue, one.ConfidenceSetPValue, -one.Lower),
                    (other.AdjustedPValue, other.ConfidenceSetPValue, other.Upper)
                );
                Assert.False(one.AdjustedPValue < one.PValue);
                Assert.False((one.Lower > 0 || one.Upper < 0) && one.AdjustedPValue > 0.05);
            }
        });

    [Fact]
    public void Sixteen_thousand_columns_are_compared_without_a_confidence_set()
    {
        DataSet wide = Rivals.Of(DataSet.MaxSeries, rows: 20, step: 0);

        CompareResult result = wide.Compare(Rivals.Blocks with { BlockLength = 1, Replicates = 200 });

        Assert.Equal(
            DataSet.MaxSeries - 1,
            result.Candidates.Count(one => one is { AdjustedPValue: > 0, InConfidenceSet: null })
        );
        Assert.Contains("16,384 columns", result.Warning("no-confidence-set"), StringComparison.Ordinal);
        Assert.Contains(
            "up to 2,000 columns",
            wide.Refusal(Rivals.Blocks with { ConfidenceSet = true }),
            StringComparison.Ordinal
        );
        Assert.Contains(
            "16,384",
            Assert.Throws<JabInputException>(() => wide.Plus("more", wide.Values())).Message,
            StringComparison.Ordinal
        );
    }

    [Theory]
    [InlineData("""{}""", "which way is better")]
    [InlineData("""{"better":"lower","loss":"absolute"}""", "needs Actual")]
    [InlineData("""{"better":"lower","benchmark":"c9"}""", "no column 'c9'")]
    [InlineData("""{"actual":"c1","benchmark":"c1"}""", "holds the outcomes")]
    [InlineData("""{"better":"lower","column":["c1"]}""", "at least two columns")]
    [InlineData("""{"better":"lower","statistic":"median"}""", "smooth statistic")]
    [InlineData("""{"better":"lower","statistic":"ar:2"}""", "several components")]
    [InlineData("""{"better":"lower","statistic":"trend"}""", "a trend")]
    [InlineData("""{"better":"lower","burnIn":115}""", "at least 8 rows")]
    [InlineData("""{"better":"lower","level":95}""", "0.95")]
    [InlineData("""{"better":"lower","calibrate":false,"scheme":"stationary"}""", "studentizes")]
    [InlineData("""{"better":"lower","calibrate":false,"blockLength":"nppi"}""", "one statistic only")]
    public void What_cannot_be_compared_is_refused(string options, string cause)
    {
        JobRequest request = JabJson.ReadRequest($$"""{"kind":"compare"{{(options == "{}" ? "" : ",")}}{{options[1..]}}""");

        Assert.Contains(cause, Six.Refusal(request), StringComparison.Ordinal);
    }

    [Fact]
    public void Options_for_blocks_are_not_ignored_in_silence() =>
        Assert.Contains(
            "--calibrate off",
            Six.Compare(Rivals.Calibrated with { BlockLength = 4 }).Warning("option-unused"),
            StringComparison.Ordinal
        );

    private static CompareRequest Request(bool calibrates) => calibrates ? Rivals.Calibrated : Rivals.Blocks;
}
