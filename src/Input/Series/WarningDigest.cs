using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Keeps a warning that each of thousands of columns has from burying the others.</summary>
internal static class WarningDigest
{
    private const int MostAlike = 3;

    public static List<Warning> Of(IEnumerable<Warning> warnings) =>
        [
            .. warnings
                .GroupBy(warning => warning.Code)
                .SelectMany(alike => alike.Count() <= MostAlike ? alike : (IEnumerable<Warning>)[ForAll([.. alike])]),
        ];

    private static Warning ForAll(Warning[] alike) =>
        alike[0] with
        {
            Message = FormattableString.Invariant($"{alike[0].Message} The like holds for {alike.Length - 1:N0} more."),
        };
}
