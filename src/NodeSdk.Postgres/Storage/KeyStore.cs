using System.Security.Cryptography;
using System.Text;
using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.Repositories;

namespace NodeSdk.Postgres;

/// <summary>
/// Keeps the Data Protection keys in the database. Each is a salt, and then its XML as a <see cref="SecretProtector"/> encrypts it, under
/// a key that PBKDF2 makes of that salt and the operator's secret.
/// </summary>
internal sealed class KeyStore(PostgresDatabase database, PostgresOptions options) : IXmlRepository
{
    private const int SaltBytes = 16;
    private const int Iterations = 100_000;

    public static Func<IServiceProvider, IDataProtectionProvider> Factory { get; } =
        services => services.GetRequiredService<KeyStore>().Open();

    public IDataProtectionProvider Open() =>
        new ServiceCollection()
            .AddDataProtection()
            .SetApplicationName(StorageProtector.ApplicationName)
            .AddKeyManagementOptions(keys => keys.XmlRepository = this)
            .Services.BuildServiceProvider()
            .GetRequiredService<IDataProtectionProvider>();

    public IReadOnlyCollection<XElement> GetAllElements() =>
        database.QueryAsync($"SELECT encrypted FROM keys", row => row.Bytes("encrypted")).GetAwaiter().GetResult().ConvertAll(Decrypt);

    public void StoreElement(XElement element, string friendlyName) =>
        database.WriteAsync(session => StoreAsync(session, friendlyName, element)).GetAwaiter().GetResult();

    public ValueTask<int> StoreAsync(DbSession session, string name, XElement key)
    {
        byte[] salt = RandomNumberGenerator.GetBytes(SaltBytes),
            encrypted = [.. salt, .. ProtectorFor(salt).Protect(Encoding.UTF8.GetBytes(key.ToString()))];
        return session.ExecuteAsync($"INSERT INTO keys (name, encrypted) VALUES ({name}, {encrypted}) ON CONFLICT DO NOTHING");
    }

    private SecretProtector ProtectorFor(byte[] salt) =>
        new(Rfc2898DeriveBytes.Pbkdf2(options.CheckedSecret, salt, Iterations, HashAlgorithmName.SHA256, 32));

    private XElement Decrypt(byte[] stored)
    {
        try
        {
            return XElement.Parse(Encoding.UTF8.GetString(ProtectorFor(stored[..SaltBytes]).Unprotect(stored[SaltBytes..])));
        }
        catch (CryptographicException e)
        {
            throw new WorkflowException(
                WorkflowFault.Invalid,
                $"The keys in PostgreSQL cannot be decrypted. {PostgresOptions.SecretSetting} must be the secret that the first server was given.",
                e
            );
        }
    }
}
