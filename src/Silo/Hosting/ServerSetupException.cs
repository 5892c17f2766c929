namespace JabCluster.Silo;

/// <summary>
/// The server cannot start with these settings. The message is one line that names the setting and holds no secret.
/// </summary>
/// <param name="message">The cause and the fix.</param>
public sealed class ServerSetupException(string message) : Exception(message)
{
    /// <summary>Whether a silo that is rejoining may try again, as when the one before it still holds a port.</summary>
    internal bool IsPassing { get; init; }
}
