namespace JabCluster.Statistics.Tests;

public class EdgeworthTests
{
    private static readonly DataSet Long = Series.Load("ar1-800.csv", "x");

    [Fact]
    public void It_is_within_five_percent_of_the_exact_JAB_variance_of_a_cdf()
    {
        RunResult result = Long.Run(
            new RunRequest
            {
                BlockLength = 8,
                Delete = 18,
                Targets = ["cdf:0"],
                Jab = JabMethod.Edgeworth,
                Replicates = 1000,
            }
        );
        Checks.Close(6.227795073857009e-07, result.Estimates[0].Targets[0].Jab!.Variance, 0.05);
        Assert.Contains("approximation", result.Warning("jab-edgeworth"), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("mean", "variance")]
    [InlineData("variance", "bias")]
    public void The_delta_method_is_exact_where_theory_says_so(string statistic, string target)
    {
        DataSet data = Series.Load("tiny.csv", "x");
        RunResult result = data.Run(
            new RunRequest
            {
                Statistic = statistic,
                BlockLength = 5,
                Delete = 3,
                Targets = [target],
                Jab = JabMethod.Edgeworth,
                Replicates = 10,
            }
        );
        Checks.Close(
            new ExactBootstrap(data, statistic, Scheme.Moving, 5).Of(target, 3).JabVariance,
            result.Estimates[0].Targets[0].Jab!.Variance,
            1e-9
        );
    }

    // A strongly curved function, so that every term of the expansion counts; what is left is of order 1/b.
    [Theory]
    [InlineData("cdf:0")]
    [InlineData("cdf:-1.7")]
    [InlineData("quantile:0.3")]
    [InlineData("root-cdf:0")]
    [InlineData("root-quantile:0.05")]
    public void The_expansion_of_a_curved_statistic_removes_most_of_the_normal_approximations_error(string name)
    {
        const string Statistic = "exp(2*mean(x))/mean(x^2)";
        var statistic = (SmoothFunctional)Long.Bind(Statistic);
        var layout = new BlockLayout(Scheme.Moving, 800, 4, 800);
        Target target = Target.Parse(name);
        Edgeworth expansion = Edgeworth.Of(statistic, layout, DeletionPlan.Whole)[0][0];
        double unit = target is { Kind: MeasureKind.Quantile, IsStudentized: false } ? Math.Sqrt(800) : 1;
        double expanded = unit * expansion.Value(target.On(0, statistic, layout)),
            normal = unit * new Edgeworth(200, expansion.Variance, 0).Value(target.On(0, statistic, layout));

        TargetResult simulated = Long.Run(
                new RunRequest
                {
                    Statistic = Statistic,
                    BlockLength = 4,
                    Targets = [name],
                    Jab = JabMethod.Off,
                    Replicates = 3_000_000,
                }
            )
            .Estimates[0]
            .Targets[0];
        double normalError = Math.Abs(normal - simulated.Value!.Value);
        Checks.WithinError(expanded, simulated.Value, simulated.MonteCarloError, normalError / 10, normalError / 4);
    }
}
