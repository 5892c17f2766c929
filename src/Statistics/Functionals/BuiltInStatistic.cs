using System.Globalization;

namespace JabCluster.Statistics;

/// <summary>A built-in statistic with its argument read: what it needs, and how to bind it to columns.</summary>
/// <remarks><c>Features</c> counts the means of a smooth statistic of one number, for the model of memory.</remarks>
internal sealed record BuiltInStatistic(
    Func<IReadOnlyList<DataColumn>, Functional> Bind,
    int LeastColumns = 1,
    int MostColumns = 1,
    int Lag = 0,
    bool IsVector = false,
    int Features = 0,
    bool UsesTime = false,
    bool IsPath = false
)
{
    private const double HuberTuning = 1.345;

    // Less than one row of any data set. Influence values are divided by the share, and a far smaller one overflows them.
    private const double LeastTailShare = 1e-9;

    public static IReadOnlyList<string> Spellings { get; } =
    [
        "mean",
        "variance",
        "sd",
        "skewness",
        "kurtosis",
        "autocovariance:K",
        "autocorrelation:K",
        "covariance",
        "correlation",
        "ratio",
        "sharpe",
        "sortino",
        "ar:P",
        "ols",
        "trend",
        "median",
        "quantile:P",
        "shortfall:P",
        "drawdown",
        "trimmed-mean:P",
        "huber",
        "gini-difference",
    ];

    /// <summary>
    /// Whether a user's own statistic may have this built-in's name, which was free in 0.1. The user's then wins.
    /// </summary>
    public static bool MayBeReplaced(string name) =>
        name.Trim().ToLowerInvariant() is "trend" or "sortino" or "shortfall" or "drawdown";

    public static bool Exists(string name) =>
        Spellings.Any(spelling => spelling.Split(':')[0].Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <returns>Null if no built-in statistic has this name.</returns>
    public static BuiltInStatistic? Parse(string text)
    {
        string spelled = text.Trim().ToLowerInvariant();
        int colon = spelled.IndexOf(':', StringComparison.Ordinal);
        (string name, string? argument) = colon < 0 ? (spelled, null) : (spelled[..colon], spelled[(colon + 1)..]);
        return name switch
        {
            "autocovariance" or "autocorrelation" => Lagged(
                Whole(name == "autocovariance" ? 0 : 1, FormulaParser.MaxLag),
                (column, lag) => MomentStatistics.Serial(column, lag, name == "autocorrelation")
            ) with
            {
                Features = name == "autocorrelation" ? 3 : 2,
            },
            "ar" => Lagged(Whole(1, Regression.MaxRegressors), Regression.Autoregression) with { IsVector = true },
            "quantile" => Ordered(
                Number(p => p is > 0 and < 1, "a probability between 0 and 1, as in quantile:0.9"),
                (column, p) => new SampleQuantile(column, spelled, p)
            ),
            "shortfall" => Ordered(
                Number(
                    p => p is >= LeastTailShare and <= 1,
                    "the share of lowest rows to average, from 1e-9 to 1, as in shortfall:0.05"
                ),
                (column, p) => new Shortfall(column, spelled, p)
            ),
            "trimmed-mean" => Ordered(
                Number(p => p is >= 0 and < 0.5, "the share cut from each side, below 0.5, as in trimmed-mean:0.2"),
                (column, p) => new TrimmedMean(column, spelled, p)
            ),
            "huber" => Ordered(
                argument is null ? HuberTuning : Number(k => k is > 0 and < 1e6, "a positive tuning constant, as in huber:1.5"),
                (column, k) => new HuberLocation(column, spelled, k)
            ),
            _ when argument is not null && Exists(name) => throw new JabInputException(
                InputFault.ConflictingOptions,
                Mention.Statistic,
                $"The statistic {name} takes no argument; write '{name}', not '{text}'."
            ),
            "mean" => new(columns => MomentStatistics.Mean(columns[0]), Features: 1),
            "variance" => new(columns => MomentStatistics.Variance(columns[0]), Features: 2),
            "sd" => new(columns => MomentStatistics.StandardDeviation(columns[0]), Features: 2),
            "skewness" => new(columns => MomentStatistics.Skewness(columns[0]), Features: 3),
            "kurtosis" => new(columns => MomentStatistics.Kurtosis(columns[0]), Features: 4),
            "sharpe" => new(columns => MomentStatistics.Sharpe(columns[0]), Features: 2),
            "sortino" => new(columns => MomentStatistics.Sortino(columns[0]), Features: 2),
            "drawdown" => new(columns => new Drawdown(columns[0]), IsPath: true),
            "covariance" or "correlation" => new(
                columns => MomentStatistics.Joint(columns[0], columns[1], name == "correlation"),
                2,
                2,
                Features: name == "correlation" ? 5 : 3
            ),
            "ratio" => new(columns => MomentStatistics.Ratio(columns[0], columns[1]), 2, 2, Features: 2),
            "ols" => new(Regression.Ordinary, 2, Regression.MaxRegressors + 1, IsVector: true),
            "trend" => new(Regression.Trend, Features: Regression.FeaturesOf(1), UsesTime: true),
            "median" => Ordered(0.5, (column, p) => new SampleQuantile(column, name, p)),
            "gini-difference" => new(columns => new GiniDifference(OrderedColumn.Of(columns[0]))),
            _ => null,
        };

        double Number(Func<double, bool> allowed, string wanted) =>
            double.TryParse(argument, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && allowed(value)
                ? value
                : throw new JabInputException(
                    InputFault.OutOfRange,
                    Mention.Statistic,
                    $"The statistic '{text}' needs {wanted}."
                );

        int Whole(int least, int most) =>
            (int)Number(
                k => double.IsInteger(k) && k >= least && k <= most,
                $"a whole number from {least} to {most:N0}, as in {name}:1"
            );
    }

    private static BuiltInStatistic Lagged(int lag, Func<DataColumn, int, Functional> bind) =>
        new(columns => bind(columns[0], lag), Lag: lag);

    private static BuiltInStatistic Ordered(double argument, Func<OrderedColumn, double, Functional> bind) =>
        new(columns => bind(OrderedColumn.Of(columns[0]), argument));
}
