using System.Security.Cryptography;
using System.Text;

namespace NodeSdk.Hosting.Http;

internal static class Secrets
{
    /// <summary>Compares digests, so that the time taken shows neither the secret nor its length.</summary>
    public static bool AreEqual(string given, string secret) =>
        CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(given)),
            SHA256.HashData(Encoding.UTF8.GetBytes(secret))
        );

    /// <summary>Whether a signature, in hex or base64, is the HMAC-SHA256 of the body.</summary>
    public static bool IsSigned(ReadOnlySpan<byte> body, string signature, string secret)
    {
        byte[] digest = HMACSHA256.HashData(Encoding.UTF8.GetBytes(secret), body);
        signature = signature.StartsWith("sha256=", StringComparison.OrdinalIgnoreCase) ? signature["sha256=".Length..] : signature;
        return AreEqual(signature.ToUpperInvariant(), Convert.ToHexString(digest)) | AreEqual(signature, Convert.ToBase64String(digest));
    }
}
