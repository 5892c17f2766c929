namespace JabCluster.Statistics;

/// <summary>The request or its data cannot be used. The message is one line that names the cause and the fix.</summary>
/// <param name="message">The cause and the fix.</param>
public sealed class JabInputException(string message) : Exception(message);
