namespace JabCluster.Statistics;

/// <summary>Finds what a misspelt name probably meant.</summary>
public static class Spelling
{
    /// <summary>" Did you mean 'x'?", or nothing when no name is close.</summary>
    public static string Suggestion(string typed, IEnumerable<string> names)
    {
        string wanted = Fold(typed);
        (string? Name, int Distance) best = (null, Math.Max(1, wanted.Length / 3) + 1);
        foreach (string name in names)
        {
            string candidate = Fold(name);
            int distance =
                wanted.Length >= 3 && candidate.StartsWith(wanted, StringComparison.Ordinal) ? 1 : Distance(wanted, candidate);
            if (distance < best.Distance && distance < wanted.Length)
            {
                best = (name, distance);
            }
        }

        return best.Name is null ? "" : $" Did you mean '{best.Name}'?";
    }

    private static string Fold(string name) => name[..Math.Min(name.Length, 100)].Trim().TrimStart('-').ToUpperInvariant();

    // Edits between two words, where swapping neighbours counts as one.
    private static int Distance(string from, string to)
    {
        int width = to.Length + 1;
        int[] edits = new int[(from.Length + 1) * width];
        for (int i = 0; i <= from.Length; i++)
        {
            for (int j = 0; j <= to.Length; j++)
            {
                int at = (i * width) + j;
                edits[at] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(
                            Math.Min(edits[at - width], edits[at - 1]) + 1,
                            edits[at - width - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)
                        );
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    edits[at] = Math.Min(edits[at], edits[at - (2 * width) - 2] + 1);
                }
            }
        }

        return edits[^1];
    }
}
