using System.Globalization;
using MathNet.Numerics.Distributions;

namespace JabCluster.Statistics.Campaigns;

/// <summary>A law of independent shocks, centred at zero. A moment that does not exist is NaN.</summary>
/// <param name="Name">One spelling for each law.</param>
/// <param name="Fill">Draws from it.</param>
/// <param name="Variance">Its variance.</param>
/// <param name="Skewness">Its skewness.</param>
/// <param name="ExcessKurtosis">Its kurtosis less 3.</param>
internal sealed record Innovations(
    string Name,
    Action<Random, double[]> Fill,
    double Variance,
    double Skewness,
    double ExcessKurtosis
)
{
    private static readonly string[] Spellings = ["normal", "t:DF", "exponential", "contaminated:SHARE:VARIANCE", "cauchy"];

    public bool HasMean { get; private init; } = true;

    /// <summary>Null unless it is Student's t.</summary>
    public double? Freedom { get; private init; }

    public bool IsSymmetric => Skewness is 0 or double.NaN;

    public static Innovations Parse(string? text, string path)
    {
        string[] parts = (text ?? "").ToLowerInvariant().Split([':', ','], StringSplitOptions.TrimEntries);
        double[] numbers = Array.ConvertAll(parts[1..], part =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN
        );
        return (parts[0], numbers) switch
        {
            ("normal", []) => new("normal", (random, shocks) => Normal.Samples(random, shocks, 0, 1), 1, 0, 0),
            ("exponential", []) => new("exponential", Each(random => -Math.Log(random.NextDouble()) - 1), 1, 2, 6),
            ("cauchy", []) => new("cauchy", Each(random => Cauchy.Sample(random, 0, 1)), double.NaN, double.NaN, double.NaN)
            {
                HasMean = false,
            },
            ("t", [>= 1 and <= 1e6 and double freedom]) => Student(freedom),
            ("t", _) => throw new JabInputException(
                InputFault.OutOfRange,
                $"{path} needs degrees of freedom from 1 to 1,000,000, as in t:5."
            ),
            ("contaminated", [>= 0 and <= 1 and double share, > 0 and <= 1e12 and double variance]) => Contaminated(
                share,
                variance
            ),
            ("contaminated", _) => throw new JabInputException(
                InputFault.OutOfRange,
                $"{path} needs the outliers' share and their variance, as in contaminated:0.3:10 for 0.7 N(0,1) + 0.3 N(0,10)."
            ),
            _ => throw CampaignLimits.NoSuch(path, "law", text ?? "", Spellings),
        };
    }

    private static Innovations Student(double freedom) =>
        new(
            FormattableString.Invariant($"t:{freedom}"),
            Each(random => StudentT.Sample(random, 0, 1, freedom)),
            freedom > 2 ? freedom / (freedom - 2) : double.NaN,
            freedom > 3 ? 0 : double.NaN,
            freedom > 4 ? 6 / (freedom - 4) : double.NaN
        )
        {
            HasMean = freedom > 1,
            Freedom = freedom,
        };

    private static Innovations Contaminated(double share, double outlierVariance)
    {
        double variance = 1 - share + (share * outlierVariance),
            fourth = 3 * (1 - share + (share * outlierVariance * outlierVariance)),
            sd = Math.Sqrt(outlierVariance);
        return new(
            FormattableString.Invariant($"contaminated:{share}:{outlierVariance}"),
            Fill,
            variance,
            0,
            (fourth / (variance * variance)) - 3
        );

        void Fill(Random random, double[] shocks)
        {
            Normal.Samples(random, shocks, 0, 1);
            foreach (ref double shock in shocks.AsSpan())
            {
                shock *= random.NextDouble() < share ? sd : 1;
            }
        }
    }

    private static Action<Random, double[]> Each(Func<Random, double> draw) =>
        (random, shocks) =>
        {
            foreach (ref double shock in shocks.AsSpan())
            {
                shock = draw(random);
            }
        };
}
