using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace NodeSdk.Postgres;

/// <summary>
/// Keeps the Data Protection keys in the database. Each is stored as a salt followed by its encrypted XML. The encryption is that of
/// <see cref="SecretProtector"/>, with a key that PBKDF2 derives from the salt and the operator's secret.
/// </summary>
internal sealed class KeyStore(PostgresDatabase database, PostgresOptions options) : IXmlRepository
{
    private const int SaltBytes = 16;
    private const int KeyBytes = 32;
    private const int Iterations = 100_000;

    /// <summary>The value of <see cref="NodeSdkOptions.DataProtection"/> that makes a host use this store.</summary>
    public static Func<IServiceProvider, IDataProtectionProvider> Factory { get; } =
        services => services.GetRequiredService<KeyStore>().CreateProvider();

    public IDataProtectionProvider CreateProvider() =>
        new ServiceCollection()
            .AddDataProtection()
            .SetApplicationName(StorageProtector.ApplicationName)
            .AddKeyManagementOptions(keys => keys.XmlRepository = this)
            .Services.BuildServiceProvider()
            .GetRequiredService<IDataProtectionProvider>();

    /// <summary>Throws if the stored keys cannot be decrypted with this server's secret.</summary>
    public void CheckCanDecrypt() => GetAllElements();

    public IReadOnlyCollection<XElement> GetAllElements()
    {
        // Data Protection has no asynchronous interface for its repository.
        List<byte[]> stored = database.QueryAsync($"SELECT encrypted FROM keys", row => row.Bytes("encrypted")).GetAwaiter().GetResult();
        return stored.ConvertAll(Decrypt);
    }

    public void StoreElement(XElement element, string friendlyName) =>
        database.WriteAsync(session => StoreAsync(session, friendlyName, element)).GetAwaiter().GetResult();

    public ValueTask<int> StoreAsync(DbSession session, string name, XElement key)
    {
        byte[] salt = RandomNumberGenerator.GetBytes(SaltBytes);
        byte[] encrypted = [.. salt, .. ProtectorFor(salt).Protect(Encoding.UTF8.GetBytes(key.ToString()))];
        return session.ExecuteAsync($"INSERT INTO keys (name, encrypted) VALUES ({name}, {encrypted}) ON CONFLICT DO NOTHING");
    }

    private SecretProtector ProtectorFor(byte[] salt) =>
        new(Rfc2898DeriveBytes.Pbkdf2(options.RequireSecret(), salt, Iterations, HashAlgorithmName.SHA256, KeyBytes));

    private XElement Decrypt(byte[] stored)
    {
        try
        {
            byte[] xml = ProtectorFor(stored[..SaltBytes]).Unprotect(stored[SaltBytes..]);
            return XElement.Parse(Encoding.UTF8.GetString(xml));
        }
        catch (CryptographicException e)
        {
            throw new WorkflowException(
                WorkflowFault.Invalid,
                "The keys in PostgreSQL cannot be decrypted. "
                    + $"{PostgresOptions.SecretSetting} must be the secret that the first server was given.",
                e
            );
        }
    }
}
