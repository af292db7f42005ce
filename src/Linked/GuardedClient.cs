using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using NodeSdk.Nodes;

namespace NodeSdk.Linked;

/// <summary>
/// An HTTP client that checks each address as it connects, and connects to the very address that it checked. So neither a
/// redirect nor a name that resolves differently the second time gets past. It uses no proxy, which would resolve names itself.
/// </summary>
internal static class GuardedClient
{
    private static readonly HttpAccessOptions PublicOnly = new();
    private static readonly ConditionalWeakTable<HttpAccessOptions, HttpMessageInvoker> Clients = [];

    private static readonly IPNetwork[] NotPublic = Array.ConvertAll(
        [
            "0.0.0.0/8",
            "10.0.0.0/8",
            "100.64.0.0/10",
            "127.0.0.0/8",
            "169.254.0.0/16",
            "172.16.0.0/12",
            "192.0.0.0/24",
            "192.168.0.0/16",
            "198.18.0.0/15",
            "224.0.0.0/3",
            "::/96",
            "64:ff9b:1::/48",
            "2001::/32",
            "fc00::/7",
            "fe80::/10",
            "fec0::/10",
            "ff00::/8",
        ],
        (string range) => IPNetwork.Parse(range)
    );

    /// <summary>The IPv6 ranges that stand for an IPv4 address, and where in them that starts.</summary>
    private static readonly (IPNetwork Range, int Start)[] Translated =
    [
        (IPNetwork.Parse("64:ff9b::/96"), 12),
        (IPNetwork.Parse("2002::/16"), 2),
    ];

    public static HttpMessageInvoker For(HttpAccessOptions? access) =>
        Clients.GetValue(access ?? PublicOnly, options => new HttpMessageInvoker(
            new SocketsHttpHandler
            {
                UseProxy = false,
                UseCookies = false,
                AllowAutoRedirect = false,
                AutomaticDecompression = DecompressionMethods.All,
                PooledConnectionLifetime = TimeSpan.FromMinutes(2),
                ConnectCallback = (context, token) => ConnectAsync(options, context.DnsEndPoint, token),
            }
        ));

    private static bool IsPublic(IPAddress address) =>
        address.IsIPv4MappedToIPv6 ? IsPublic(address.MapToIPv4())
        : Array.Find(Translated, entry => entry.Range.Contains(address)) is { Start: > 0 and int start }
            ? IsPublic(new IPAddress(address.GetAddressBytes().AsSpan(start, 4)))
        : !Array.Exists(NotPublic, range => range.Contains(address));

    private static async ValueTask<Stream> ConnectAsync(HttpAccessOptions access, DnsEndPoint target, CancellationToken cancellationToken)
    {
        string host = target.Host.Trim('[', ']');
        IPAddress[] addresses = IPAddress.TryParse(host, out IPAddress? literal)
            ? [literal]
            : await (access.Resolve ?? Dns.GetHostAddressesAsync)(host, cancellationToken).ConfigureAwait(false);
        bool isTrusted =
            access.AllowAnyAddress
            || access.PrivateHosts.Any(allowed => allowed.Trim('[', ']').Equals(host, StringComparison.OrdinalIgnoreCase));
        if (!isTrusted && !Array.TrueForAll(addresses, IsPublic))
        {
            throw new UnauthorizedAccessException(
                $"'{host}' is a loopback, private or link-local address. To allow it, list it in HttpAccessOptions.PrivateHosts or, with the nodesdk tool, give --allow-host {host}."
            );
        }

        for (int i = 0; ; i++)
        {
            try
            {
                var endPoint = new IPEndPoint(
                    i < addresses.Length ? addresses[i] : throw new SocketException((int)SocketError.HostNotFound),
                    target.Port
                );
                return await (access.Connect ?? OpenSocketAsync)(endPoint, cancellationToken).ConfigureAwait(false);
            }
            catch (SocketException) when (i < addresses.Length - 1)
            {
                // The host has another address to try.
            }
        }
    }

    private static async ValueTask<Stream> OpenSocketAsync(IPEndPoint endPoint, CancellationToken cancellationToken)
    {
        var socket = new Socket(endPoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(endPoint, cancellationToken).ConfigureAwait(false);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
