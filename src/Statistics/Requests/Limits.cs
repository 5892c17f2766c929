namespace JabCluster.Statistics;

/// <summary>The stated limits of a request, and the checks that options share.</summary>
internal static class Limits
{
    public const long Replicates = 1_000_000_000_000;
    public const int Targets = 32;
    public const long FeatureValues = 500_000_000;

    public static void RequireRange(Wording option, long? value, long least, long most, Wording? reason = null)
    {
        if (value < least || value > most)
        {
            throw new JabInputException(
                InputFault.OutOfRange,
                $"{option} must be from {least:N0} to {most:N0}{reason ?? ""}, not {value}."
            );
        }
    }

    public static void RequireDefined<T>(Wording option, T? value)
        where T : struct, Enum
    {
        if (value is T given && !Enum.IsDefined(given))
        {
            throw new JabInputException(
                InputFault.OutOfRange,
                $"{option} must be one of {string.Join(", ", OptionNames.All<T>())}."
            );
        }
    }
}
