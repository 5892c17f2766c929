using JabCluster.Contracts;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Orleans.Configuration;

namespace JabCluster.Client;

/// <summary>An Orleans client's own limit on a message. A larger one drops the connection, as an outage would.</summary>
internal static class OrleansMessageLimit
{
    /// <summary>What a message needs beside the submission: its key, trace context and framing.</summary>
    private const int EnvelopeBytes = 4096;

    /// <summary>Makes room for whatever a server can accept, unless the application has chosen a limit.</summary>
    public static void RaiseDefault(ClientMessagingOptions messaging)
    {
        if (messaging.MaxMessageBodySize == new ClientMessagingOptions().MaxMessageBodySize)
        {
            messaging.MaxMessageBodySize = Submission.MaxBytes + EnvelopeBytes;
        }
    }

    /// <exception cref="JabClusterException">The client would not send so large a submission.</exception>
    public static void Check(IGrainFactory cluster, int submissionBytes)
    {
        int needed = submissionBytes + EnvelopeBytes;
        if (Of(cluster) is int limit && needed > limit)
        {
            throw new JabClusterException(
                Problem.TooLarge,
                $"The submission is over this Orleans client's limit of {limit:N0} bytes for a message. "
                    + $"Set ClientMessagingOptions.MaxMessageBodySize to {needed} or more where the client is built."
            );
        }
    }

    // Within a silo the call is local, and no limit applies.
    private static int? Of(IGrainFactory cluster) =>
        cluster is IClusterClient { ServiceProvider: var services } && services.GetService<ILocalSiloDetails>() is null
            ? services.GetService<IOptions<ClientMessagingOptions>>()?.Value.MaxMessageBodySize
            : null;
}
