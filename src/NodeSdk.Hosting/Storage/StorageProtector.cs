using System.Text;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.Extensions.DependencyInjection;

namespace NodeSdk.Hosting.Storage;

/// <summary>
/// Encrypts what is stored, with Data Protection. The keys are the host's own unless it is given a provider: an application's
/// default keys may be lost with its container, and every stored secret would go with them.
/// </summary>
internal sealed class StorageProtector(NodeSdkOptions options, IServiceProvider services) : ISecretProtector
{
    public const string ApplicationName = "NodeSdk";
    public const string KeysFolder = "keys";

    private readonly Lazy<IDataProtector> _protector = new(
        () => (options.DataProtection ?? CreateDefaultProvider)(services).CreateProtector("NodeSdk.Hosting"),
        LazyThreadSafetyMode.PublicationOnly
    );

    /// <summary>Makes the first key now if there is none. Data Protection would otherwise make it at the first use.</summary>
    public void EnsureKeyExists() => Protect([]);

    public byte[] Protect(byte[] plain) => _protector.Value.Protect(plain);

    public byte[] Unprotect(byte[] encrypted) => _protector.Value.Unprotect(encrypted);

    public string Encrypt(NodeValue value) => Convert.ToBase64String(Protect(Encoding.UTF8.GetBytes(value.ToJsonString())));

    public NodeValue Decrypt(string text) => NodeValue.ParseTrusted(Unprotect(Convert.FromBase64String(text)));

    private static IDataProtectionProvider CreateDefaultProvider(IServiceProvider services)
    {
        DirectoryInfo keys = services.GetRequiredService<DataFolder>().CreateFolder(KeysFolder);
        return DataProtectionProvider.Create(keys, builder => builder.SetApplicationName(ApplicationName));
    }
}
