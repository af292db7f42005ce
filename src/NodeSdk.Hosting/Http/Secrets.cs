using System.Security.Cryptography;
using System.Text;

namespace NodeSdk.Hosting.Http;

/// <summary>Checks secrets and signatures in constant time.</summary>
internal static class Secrets
{
    private const string SignaturePrefix = "sha256=";

    /// <summary>Compares two texts by their digests, so that the time taken shows neither the secret nor its length.</summary>
    public static bool AreEqual(string given, string secret) =>
        CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(given)),
            SHA256.HashData(Encoding.UTF8.GetBytes(secret))
        );

    /// <summary>Tells whether a signature, in hex or base64, is the HMAC-SHA256 of the body.</summary>
    public static bool IsSigned(ReadOnlySpan<byte> body, string signature, string secret)
    {
        byte[] digest = HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), body);
        if (signature.StartsWith(SignaturePrefix, StringComparison.OrdinalIgnoreCase))
        {
            signature = signature[SignaturePrefix.Length..];
        }

        bool matchesHex = AreEqual(signature.ToUpperInvariant(), Convert.ToHexString(digest));
        bool matchesBase64 = AreEqual(signature, Convert.ToBase64String(digest));
        return matchesHex || matchesBase64;
    }
}
