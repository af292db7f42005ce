using System.Security.Cryptography;

namespace NodeSdk;

/// <summary>Protects secrets with AES-256-GCM.</summary>
public sealed class SecretProtector : ISecretProtector
{
    private const string KeyVariable = "NODESDK_SNAPSHOT_KEY";
    private const int KeySize = 32;
    private const int NonceSize = 12;
    private const int TagSize = 16;

    /// <summary>Returns the key. Its argument says whether a key may be created if there is none.</summary>
    private readonly Func<bool, byte[]> _getKey;

    /// <summary>Creates a protector with a key of 32 bytes.</summary>
    public SecretProtector(byte[] key)
    {
        if (key.Length != KeySize)
        {
            throw new ArgumentException($"The key must be {KeySize} bytes long.", nameof(key));
        }

        byte[] copy = [.. key];
        _getKey = _ => copy;
    }

    private SecretProtector() => _getKey = FindKey;

    /// <summary>
    /// The protector that takes its key from the environment variable <c>NODESDK_SNAPSHOT_KEY</c>, as 32 bytes in base64. If that is not
    /// set, it uses the file <c>NodeSdk/snapshot.key</c> in the user's local application data, which it creates on first use.
    /// </summary>
    public static SecretProtector Default { get; } = new();

    /// <inheritdoc/>
    public byte[] Protect(byte[] plain)
    {
        byte[] encrypted = new byte[NonceSize + TagSize + plain.Length];
        RandomNumberGenerator.Fill(encrypted.AsSpan(0, NonceSize));
        using var aes = new AesGcm(_getKey(true), TagSize);
        aes.Encrypt(encrypted.AsSpan(0, NonceSize), plain, encrypted.AsSpan(NonceSize + TagSize), encrypted.AsSpan(NonceSize, TagSize));
        return encrypted;
    }

    /// <inheritdoc/>
    public byte[] Unprotect(byte[] encrypted)
    {
        using var aes = new AesGcm(_getKey(false), TagSize);
        try
        {
            byte[] plain = new byte[Math.Max(0, encrypted.Length - NonceSize - TagSize)];
            aes.Decrypt(encrypted.AsSpan(0, NonceSize), encrypted.AsSpan(NonceSize + TagSize), encrypted.AsSpan(NonceSize, TagSize), plain);
            return plain;
        }
        catch (Exception e) when (e is CryptographicException or ArgumentException)
        {
            throw new CryptographicException(
                $"They were changed, or encrypted with another key. To share a key between machines, set {KeyVariable} on each.",
                e
            );
        }
    }

    private static byte[] FindKey(bool mayCreate)
    {
        if (Environment.GetEnvironmentVariable(KeyVariable) is { Length: > 0 } given)
        {
            return Decode(given, KeyVariable);
        }

        string folder = Environment.GetFolderPath(
            Environment.SpecialFolder.LocalApplicationData,
            Environment.SpecialFolderOption.DoNotVerify
        );
        string path = Path.Combine(folder, "NodeSdk", "snapshot.key");
        if (!File.Exists(path))
        {
            if (!mayCreate || folder.Length == 0)
            {
                throw new CryptographicException($"There is no key for secrets here. Set {KeyVariable} to {KeySize} bytes in base64.");
            }

            CreateKeyFile(path);
        }

        return Decode(File.ReadAllText(path), path);
    }

    private static byte[] Decode(string text, string source)
    {
        byte[] key = new byte[KeySize];
        if (!Convert.TryFromBase64String(text, key, out int length) || length != KeySize)
        {
            throw new CryptographicException($"{source} must hold {KeySize} bytes in base64.");
        }

        return key;
    }

    /// <summary>
    /// Creates the key file. It appears complete or not at all, and two processes that race both end up with the winner's key.
    /// </summary>
    private static void CreateKeyFile(string path)
    {
        string temporary = $"{path}.{Guid.NewGuid():N}.tmp";
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        using (var stream = new FileStream(temporary, options))
        {
            stream.Write(System.Text.Encoding.ASCII.GetBytes(Convert.ToBase64String(RandomNumberGenerator.GetBytes(KeySize))));
            stream.Flush(flushToDisk: true);
        }

        try
        {
            File.Move(temporary, path, overwrite: false);
        }
        catch (IOException) when (File.Exists(path))
        {
            File.Delete(temporary);
        }
    }
}
