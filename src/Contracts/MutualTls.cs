using System.Net.Security;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace JabCluster.Contracts;

/// <summary>
/// One party's certificate for Orleans traffic, and the private authority that its peers' certificates must come from.
/// </summary>
public sealed class MutualTls
{
    private readonly X509Certificate2Collection _intermediates;
    private readonly X509Certificate2Collection _authorities;
    private readonly SslStreamCertificateContext _withIntermediates;

    private MutualTls(
        X509Certificate2 certificate,
        X509Certificate2Collection intermediates,
        X509Certificate2Collection authorities
    )
    {
        (Certificate, _intermediates, _authorities) = (certificate, intermediates, authorities);
        _withIntermediates = SslStreamCertificateContext.Create(certificate, intermediates, offline: true);
    }

    /// <summary>The certificate to present, with its private key.</summary>
    public X509Certificate2 Certificate { get; }

    /// <summary>Reads PEM files, such as the <c>tls.crt</c>, <c>tls.key</c> and <c>ca.crt</c> of a Kubernetes secret.</summary>
    /// <param name="certificateFile">This party's certificate, followed by any intermediates that lead to the root.</param>
    /// <param name="keyFile">Its private key.</param>
    /// <param name="authorityFile">
    /// The trusted authorities, with any intermediates; two roots let you move from one to the other.
    /// </param>
    /// <exception cref="CryptographicException">A file does not hold what it should.</exception>
    /// <exception cref="IOException">A file cannot be read.</exception>
    public static MutualTls FromPemFiles(string certificateFile, string keyFile, string authorityFile)
    {
        // Windows cannot do TLS with a key that was read from PEM, so the key goes through PKCS #12.
        using var read = X509Certificate2.CreateFromPemFile(certificateFile, keyFile);
        X509Certificate2 certificate = X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), password: null);
        return new MutualTls(certificate, [.. ReadAll(certificateFile).Skip(1)], ReadAll(authorityFile));
    }

    /// <summary>For Orleans' <c>OnAuthenticateAsClient</c>: sends the certificate with its intermediates.</summary>
    public void Present(SslClientAuthenticationOptions handshake)
    {
        ArgumentNullException.ThrowIfNull(handshake);

        // TLS wants a name, though no silo is checked against it.
        handshake.TargetHost = "jab";
        handshake.ClientCertificateContext = _withIntermediates;

        // A resumed session remembers the peer's certificate but not its intermediates.
        handshake.AllowTlsResume = false;
    }

    /// <summary>
    /// For Orleans' <c>RemoteCertificateValidation</c>: whether the peer's certificate is in date and comes from the authority.
    /// Host names and the system's roots play no part, since silos are reached by addresses that change.
    /// </summary>
    public bool Trusts(X509Certificate2? peer, X509Chain? presented, SslPolicyErrors errors)
    {
        if (peer is null || errors.HasFlag(SslPolicyErrors.RemoteCertificateNotAvailable))
        {
            return false;
        }

        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.DisableCertificateDownloads = true;
        chain.ChainPolicy.CustomTrustStore.AddRange(_authorities);

        // Intermediates only help to reach a root. This party's own serve for a peer that sends none.
        chain.ChainPolicy.ExtraStore.AddRange(_intermediates);
        chain.ChainPolicy.ExtraStore.AddRange(presented?.ChainPolicy.ExtraStore ?? []);
        return chain.Build(peer);
    }

    internal void Present(SslServerAuthenticationOptions handshake)
    {
        // Orleans sets a callback that gives the bare certificate, and .NET refuses to have both.
        handshake.ServerCertificateSelectionCallback = null;
        handshake.ServerCertificateContext = _withIntermediates;
        handshake.AllowTlsResume = false;
    }

    private static X509Certificate2Collection ReadAll(string file)
    {
        X509Certificate2Collection certificates = [];
        certificates.ImportFromPemFile(file);
        return certificates.Count > 0 ? certificates : throw new CryptographicException($"{file} holds no PEM certificate.");
    }
}
