namespace NodeSdk;

/// <summary>Encrypts the part of a snapshot that holds secrets.</summary>
public interface ISecretProtector
{
    /// <summary>Encrypts data, in a way that lets <see cref="Unprotect"/> detect any change to it.</summary>
    byte[] Protect(byte[] plain);

    /// <summary>Decrypts what <see cref="Protect"/> returned. It throws if the data was changed, or encrypted with another key.</summary>
    byte[] Unprotect(byte[] encrypted);
}
