using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace JabCluster.Statistics;

/// <summary>Parses JSON and says where it breaks. The parser's own messages speak of its options and buffers.</summary>
internal static class JsonSyntax
{
    // Far more than any request needs, and so far below the serializer's 64 that it never meets that.
    private const int MaxDepth = 32;

    /// <param name="json">The text.</param>
    /// <param name="subject">What messages call it, such as "The request".</param>
    /// <param name="asTyped">Whether it may have comments and trailing commas.</param>
    /// <exception cref="JabInputException">It is not JSON, or an object has a key twice.</exception>
    public static JsonNode? Parse(string json, string subject, bool asTyped)
    {
        if (json.AsSpan().IsWhiteSpace())
        {
            throw new JabInputException(InputFault.Malformed, $"{subject} is not valid JSON: it is empty.");
        }

        byte[] text = Encoding.UTF8.GetBytes(json);
        JsonCommentHandling comments = asTyped ? JsonCommentHandling.Skip : JsonCommentHandling.Disallow;
        if (FirstBreak(text, new() { CommentHandling = comments, AllowTrailingCommas = asTyped }) is (int offset, string cause))
        {
            string[] lines = Encoding.UTF8.GetString(text, 0, offset).Split('\n');
            throw new JabInputException(
                InputFault.Malformed,
                $"{subject} is not valid JSON at line {lines.Length}, character {lines[^1].Length + 1}: {cause}"
            );
        }

        return JsonNode.Parse(text, documentOptions: new() { CommentHandling = comments, AllowTrailingCommas = asTyped });
    }

    private static (int Offset, string Cause)? FirstBreak(byte[] text, JsonReaderOptions options)
    {
        var reader = new Utf8JsonReader(text, options);
        Stack<HashSet<string>> openObjects = [];
        try
        {
            while (reader.Read())
            {
                if (TokenFault(ref reader, openObjects) is string cause)
                {
                    return ((int)reader.TokenStartIndex, cause);
                }
            }

            return null;
        }
        catch (JsonException problem)
        {
            int offset = Math.Min(LineStart(text, problem.LineNumber ?? 0) + (int)(problem.BytePositionInLine ?? 0), text.Length);
            return (offset, Unexpected(Encoding.UTF8.GetString(text.AsSpan(offset))));
        }
        catch (InvalidOperationException)
        {
            return ((int)reader.TokenStartIndex, @"a \u escape in this text stands for half a character.");
        }
    }

    private static string? TokenFault(ref Utf8JsonReader reader, Stack<HashSet<string>> openObjects)
    {
        // A broken escape is found only when its string is read.
        string? text = reader.TokenType is JsonTokenType.String or JsonTokenType.PropertyName ? reader.GetString() : null;
        if (reader.TokenType == JsonTokenType.StartObject)
        {
            openObjects.Push([]);
        }
        else if (reader.TokenType == JsonTokenType.EndObject)
        {
            openObjects.Pop();
        }
        else if (reader.TokenType == JsonTokenType.PropertyName && !openObjects.Peek().Add(text!))
        {
            return $"the key '{JsonMistakes.Shorten(text!)}' is given twice.";
        }

        return reader.CurrentDepth > MaxDepth ? $"it is nested more than {MaxDepth} deep." : null;
    }

    private static int LineStart(byte[] text, long line)
    {
        int start = 0;
        for (long passed = 0; passed < line; passed++)
        {
            start = Array.IndexOf(text, (byte)'\n', start) + 1;
        }

        return start;
    }

    private static string Unexpected(string rest) =>
        rest switch
        {
            [] => "it ends too soon. Close every quotation mark, bracket and brace.",
            ['“' or '”', ..] => "it has curly quotation marks; JSON needs straight ones (\").",
            ['\'', ..] => "it has single quotation marks; JSON needs double ones (\").",
            [< ' ', ..] => "a word, a number or a text in quotes is broken by a line's end or a control character.",
            _ => $"'{Rune.GetRuneAt(rest, 0)}' cannot stand here. Look for a missing or extra comma, quotation mark or bracket.",
        };
}
