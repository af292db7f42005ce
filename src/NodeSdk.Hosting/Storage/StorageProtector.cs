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
        () => (options.DataProtection ?? WithOwnKeys)(services).CreateProtector("NodeSdk.Hosting"),
        LazyThreadSafetyMode.PublicationOnly
    );

    public byte[] Protect(byte[] plain) => _protector.Value.Protect(plain);

    public byte[] Unprotect(byte[] encrypted) => _protector.Value.Unprotect(encrypted);

    public string Encrypt(NodeValue value) => Convert.ToBase64String(Protect(Encoding.UTF8.GetBytes(value.ToJsonString())));

    public NodeValue Decrypt(string text) => NodeValue.ParseTrusted(Unprotect(Convert.FromBase64String(text)));

    private static IDataProtectionProvider WithOwnKeys(IServiceProvider services) =>
        DataProtectionProvider.Create(services.GetRequiredService<DataFolder>().CreateFolder(KeysFolder), builder =>
            builder.SetApplicationName(ApplicationName)
        );
}
