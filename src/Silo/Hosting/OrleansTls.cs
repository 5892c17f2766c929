using System.Net.Security;
using System.Security.Cryptography;
using JabCluster.Contracts;
using Orleans.Connections.Security;

namespace JabCluster.Silo;

/// <summary>Mutual TLS on both Orleans ports.</summary>
internal static class OrleansTls
{
    public static void RequireCertificates(ISiloBuilder silo, TlsSettings files)
    {
        MutualTls tls = Read(files);
        if (!tls.Trusts(tls.Certificate, presented: null, SslPolicyErrors.None))
        {
            throw new ServerSetupException(
                "Jab:Tls:Certificate is out of date or does not come from Jab:Tls:Authority, so other silos would refuse it. "
                    + "The authority's file must hold the root, and any intermediates must follow the certificate in its file."
            );
        }

        silo.UseTls(tls.Certificate, secure =>
        {
            secure.RemoteCertificateMode = RemoteCertificateMode.RequireCertificate;
            secure.ClientCertificateMode = RemoteCertificateMode.RequireCertificate;
            secure.RemoteCertificateValidation = tls.Trusts;
            secure.OnAuthenticateAsClient = (_, handshake) =>
                tls.Present((SslClientAuthenticationOptions)handshake.SslClientAuthenticationOptions);
            secure.OnAuthenticateAsServer = (_, handshake) =>
                tls.Present((SslServerAuthenticationOptions)handshake.SslServerAuthenticationOptions);
        });
    }

    private static MutualTls Read(TlsSettings files)
    {
        try
        {
            return MutualTls.FromPemFiles(files.Certificate!, files.Key!, files.Authority!);
        }
        catch (Exception problem)
            when (problem is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new ServerSetupException($"The files of Jab:Tls cannot be used: {problem.Message}");
        }
    }
}
