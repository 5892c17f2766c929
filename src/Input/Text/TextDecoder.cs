using System.Text;
using System.Text.Unicode;
using JabCluster.Statistics;

namespace JabCluster.Input;

/// <summary>Turns bytes into text: UTF-8, UTF-16 or UTF-32 with or without a byte-order mark, or a legacy code page.</summary>
public static class TextDecoder
{
    /// <summary>The whole of a small text file such as a campaign's specification, without its byte-order mark.</summary>
    /// <exception cref="JabInputException">It is longer than a megabyte or is not Unicode text.</exception>
    public static string ReadAllText(Stream content, string name)
    {
        const int MostBytes = 1 << 20;
        using var start = new PrefixedStream(content);
        if (start.Head.Count > MostBytes)
        {
            throw new JabInputException(InputFault.OverLimit, $"{name} is larger than the limit of 1 MB.");
        }

        (Encoding encoding, bool guessed) = Detect(start.Head, name, requested: null);
        if (guessed)
        {
            throw new JabInputException(
                InputFault.Ambiguous,
                $"{name} is neither UTF-8 nor UTF-16, so its letters beyond ASCII could be misread. Save it as UTF-8."
            );
        }

        using TextReader reader = Open(start, encoding);
        return reader.ReadToEnd();
    }

    internal static TextReader Open(Stream content, Encoding encoding) =>
        new StreamReader(
            content,
            encoding,
            detectEncodingFromByteOrderMarks: true,
            bufferSize: content.CanSeek ? 1 << 12 : 1 << 16
        );

    /// <summary>The encoding of a file that starts with these bytes, and whether that is a guess.</summary>
    internal static (Encoding Encoding, bool Guessed) Detect(ReadOnlySpan<byte> head, string name, string? requested)
    {
        Encoding? named = requested is null ? null : Named(requested);
        if (head is [0xEF, 0xBB, 0xBF, ..] or [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] or [0, 0, 0xFE, 0xFF, ..])
        {
            // The reader follows the mark.
            return (Encoding.UTF8, false);
        }

        if (named is not null)
        {
            return (named, false);
        }

        ReadOnlySpan<byte> start = head[..Math.Min(head.Length, 4096)];
        if (start.Contains((byte)0))
        {
            return (
                Utf16Order(start)
                    ?? throw new JabInputException(
                        InputFault.Malformed,
                        $"{name} is not text. Save it as CSV or .xlsx, or name its encoding with {Mention.Encoding}."
                    ),
                false
            );
        }

        // The head may end inside a character.
        return Utf8.IsValid(head[..(head.LastIndexOfAnyInRange((byte)0, (byte)0x7F) + 1)])
            ? (Encoding.UTF8, false)
            : (Named("windows-1252"), true);
    }

    // In UTF-16, digits and separators have a zero in every other byte.
    private static Encoding? Utf16Order(ReadOnlySpan<byte> start)
    {
        int even = 0,
            odd = 0;
        for (int at = 0; at + 1 < start.Length; at += 2)
        {
            even += start[at] == 0 && start[at + 1] != 0 ? 1 : 0;
            odd += start[at] != 0 && start[at + 1] == 0 ? 1 : 0;
        }

        return Math.Max(even, odd) * 4 <= start.Length ? null
            : odd > even ? Encoding.Unicode
            : Encoding.BigEndianUnicode;
    }

    private static Encoding Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return int.TryParse(name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name, out int page)
                ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name);
        }
        catch (Exception problem) when (problem is ArgumentException or NotSupportedException)
        {
            throw new JabInputException(
                InputFault.UnknownName,
                $"{Mention.Encoding} '{name}' is not known. Use a name such as utf-8, utf-16, windows-1251, shift_jis or gbk."
            );
        }
    }
}
