using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;

namespace JabCluster.Tests;

/// <summary>A throwaway certificate authority that writes PEM files.</summary>
internal sealed class TestAuthority : IDisposable
{
    private readonly Scratch _scratch = new();
    private readonly X509Certificate2 _root;

    public TestAuthority()
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=Test authority", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        _root = request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-10), DateTimeOffset.UtcNow.AddDays(10));
        File = _scratch.Write("ca.crt", _root.ExportCertificatePem());
    }

    public string File { get; }

    /// <summary>A certificate for both ends of a connection, which also names 127.0.0.1.</summary>
    public (string Certificate, string Key) Issue(string name, bool expired = false) => Issue(name, _root, expired);

    /// <summary>The same from an intermediate of its own, which follows it in the file as cert-manager writes it.</summary>
    public (string Certificate, string Key) IssueThroughIntermediate(string name)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN=Intermediate of {name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(X509BasicConstraintsExtension.CreateForCertificateAuthority());
        using X509Certificate2 intermediate = request.Create(
            _root,
            _root.NotBefore,
            _root.NotAfter,
            Guid.NewGuid().ToByteArray()
        );
        using X509Certificate2 issuer = intermediate.CopyWithPrivateKey(key);
        (string Certificate, string Key) files = Issue(name, issuer, expired: false);
        System.IO.File.AppendAllText(files.Certificate, $"\n{intermediate.ExportCertificatePem()}\n");
        return files;
    }

    public void Dispose()
    {
        _root.Dispose();
        _scratch.Dispose();
    }

    private (string Certificate, string Key) Issue(string name, X509Certificate2 issuer, bool expired)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(System.Net.IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        request.CertificateExtensions.Add(
            new X509EnhancedKeyUsageExtension([new Oid("1.3.6.1.5.5.7.3.1"), new Oid("1.3.6.1.5.5.7.3.2")], critical: false)
        );
        using X509Certificate2 issued = request.Create(
            issuer,
            DateTimeOffset.UtcNow.AddDays(-5),
            DateTimeOffset.UtcNow.AddDays(expired ? -1 : 5),
            Guid.NewGuid().ToByteArray()
        );
        return (
            _scratch.Write($"{name}.crt", issued.ExportCertificatePem()),
            _scratch.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem())
        );
    }
}
