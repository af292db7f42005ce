using System.Security.Cryptography;

namespace NodeSdk;

/// <summary>Encrypts the part of a snapshot that holds secrets.</summary>
public interface ISecretProtector
{
    /// <summary>Encrypts and authenticates.</summary>
    byte[] Protect(byte[] plain);

    /// <summary>Undoes <see cref="Protect"/>. It throws if the data was changed, or made with another key.</summary>
    byte[] Unprotect(byte[] encrypted);
}
