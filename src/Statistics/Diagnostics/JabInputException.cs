namespace JabCluster.Statistics;

/// <summary>The request or its data cannot be used. The message is one line that names the cause and the fix.</summary>
public sealed class JabInputException : Exception
{
    /// <summary>An error with the code <c>invalid-input</c>.</summary>
    /// <param name="message">The cause and the fix.</param>
    public JabInputException(string message)
        : this(InputFault.InvalidInput, message ?? "", null) { }

    /// <summary>The first option that the wording names is the one at fault.</summary>
    internal JabInputException(string code, Wording wording)
        : this(code, wording, wording.FirstOption) { }

    internal JabInputException(string code, Mention atFault, Wording wording)
        : this(code, wording, atFault.Name) { }

    internal JabInputException(string code, Wording wording, string? option)
        : base(wording.In(Terms.CSharp))
    {
        Code = code;
        Wording = wording;
        Option = option is null ? null : TermSpelling.CamelCase(option);
    }

    /// <summary>The kind of fault, as a stable name for programs, such as <c>out-of-range</c>.</summary>
    public string Code { get; }

    /// <summary>The option at fault by its JSON name, such as <c>blockLength</c>; null where no one option is.</summary>
    public string? Option { get; }

    internal Wording Wording { get; }
}
