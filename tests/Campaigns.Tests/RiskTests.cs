namespace JabCluster.Campaigns.Tests;

public class RiskTests
{
    private const string Cheap = "'kind': 'variance', 'method': 'influence', 'blockLength': 1";

    [Theory]
    [InlineData("'innovations': 't:5', 'scale': 2, 'mean': 1", "'statistic': 'shortfall:0.05'")]
    [InlineData("'ar': 0.5, 'mean': 1", "'statistic': 'shortfall:0.1'")]
    [InlineData("'ar': 0.5, 'mean': 1", "'statistic': 'sortino', 'annualize': 12")]
    public void A_closed_form_agrees_with_simulation(string model, string analysis)
    {
        // A transform, even one that changes nothing, has the true value simulated.
        CampaignResult result = Study
            .Of(
                $"{{ {model} }}, {{ {model}, 'transform': 'x' }}",
                $"{{ {Cheap}, {analysis} }}",
                runs: 2,
                more: "'truthSeries': 8"
            )
            .Run();

        (TrueValue exact, TrueValue simulated) = (result.Cells[0].Truths[0], result.Cells[1].Truths[0]);
        Assert.Equal(("closed-form", "simulation"), (exact.Source, simulated.Source));
        Assert.InRange(simulated.MonteCarloError!.Value, 0, Math.Abs(exact.Value!.Value) / 100);
        Assert.Equal(exact.Value.Value, simulated.Value!.Value, 4 * simulated.MonteCarloError.Value);
    }

    [Fact]
    public void Each_analysis_has_the_true_value_in_its_own_units()
    {
        const string Analysis = $"{{ {Cheap}, 'statistic': 'sd', 'grid': {{ 'annualize': [1, 4] }} }}";

        CampaignResult result = Study.Of("{ 'scale': 3 }", Analysis, runs: 2).Run();

        Assert.Equal([3.0, 6.0], result.Cells.Select(cell => cell.Truths[0].Value));
        Assert.Contains(
            "differ in annualize",
            Refusal("{ 'truth': [{ 'statistic': 'sd', 'value': 1 }] }", Analysis),
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void A_drawdown_has_no_true_value() =>
        Assert.Contains("no true value", Refusal("{ 'scale': 0.01 }", "{ 'statistic': 'drawdown' }"), StringComparison.Ordinal);

    private static string Refusal(string model, string analysis) =>
        Assert.Throws<JabInputException>(() => Study.Of(model, analysis).Run()).Message;
}
