using System.Net;
using System.Net.Sockets;
using System.Runtime.CompilerServices;
using NodeSdk.Nodes;

namespace NodeSdk.Linked;

/// <summary>
/// Provides HTTP clients that refuse addresses which are not public. A client checks each address as it connects, and connects to the
/// very address that it checked, so neither a redirect nor a second DNS answer gets past. It uses no proxy, which would resolve names
/// itself.
/// </summary>
internal static class GuardedClient
{
    private static readonly HttpAccessOptions PublicOnly = new();
    private static readonly ConditionalWeakTable<HttpAccessOptions, HttpMessageInvoker> Clients = [];

    private static readonly IPNetwork[] NonPublicRanges = Array.ConvertAll(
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

    /// <summary>The IPv6 ranges whose addresses embed an IPv4 address (NAT64 and 6to4), and the byte at which that starts.</summary>
    private static readonly (IPNetwork Range, int Start)[] EmbeddingRanges =
    [
        (IPNetwork.Parse("64:ff9b::/96"), 12),
        (IPNetwork.Parse("2002::/16"), 2),
    ];

    /// <summary>Returns the shared client for these options. Without options, it calls only public addresses.</summary>
    public static HttpMessageInvoker For(HttpAccessOptions? access) => Clients.GetValue(access ?? PublicOnly, CreateClient);

    private static HttpMessageInvoker CreateClient(HttpAccessOptions access)
    {
        var handler = new SocketsHttpHandler
        {
            UseProxy = false,
            UseCookies = false,
            AllowAutoRedirect = false,
            AutomaticDecompression = DecompressionMethods.All,
            PooledConnectionLifetime = TimeSpan.FromMinutes(2),
            ConnectCallback = (context, token) => ConnectAsync(access, context.DnsEndPoint, token),
        };
        return new HttpMessageInvoker(handler);
    }

    private static async ValueTask<Stream> ConnectAsync(HttpAccessOptions access, DnsEndPoint target, CancellationToken cancellationToken)
    {
        string hostName = target.Host.Trim('[', ']');
        IPAddress[] addresses = await ResolveAsync(access, hostName, cancellationToken).ConfigureAwait(false);
        if (!IsTrusted(access, hostName) && !Array.TrueForAll(addresses, IsPublic))
        {
            throw new UnauthorizedAccessException(
                $"'{hostName}' is a loopback, private or link-local address. "
                    + $"To allow it, list it in HttpAccessOptions.PrivateHosts or, with the nodesdk tool, give --allow-host {hostName}."
            );
        }

        Func<IPEndPoint, CancellationToken, ValueTask<Stream>> connect = access.Connect ?? OpenSocketAsync;
        for (int i = 0; i < addresses.Length; i++)
        {
            try
            {
                return await connect(new IPEndPoint(addresses[i], target.Port), cancellationToken).ConfigureAwait(false);
            }
            catch (SocketException) when (i < addresses.Length - 1)
            {
                // The name has another address to try.
            }
        }

        throw new SocketException((int)SocketError.HostNotFound);
    }

    private static Task<IPAddress[]> ResolveAsync(HttpAccessOptions access, string hostName, CancellationToken cancellationToken)
    {
        if (IPAddress.TryParse(hostName, out IPAddress? literal))
        {
            return Task.FromResult<IPAddress[]>([literal]);
        }

        Func<string, CancellationToken, Task<IPAddress[]>> resolve = access.Resolve ?? Dns.GetHostAddressesAsync;
        return resolve(hostName, cancellationToken);
    }

    private static bool IsTrusted(HttpAccessOptions access, string hostName) =>
        access.AllowAnyAddress
        || access.PrivateHosts.Any(allowed => allowed.Trim('[', ']').Equals(hostName, StringComparison.OrdinalIgnoreCase));

    private static bool IsPublic(IPAddress address)
    {
        if (address.IsIPv4MappedToIPv6)
        {
            return IsPublic(address.MapToIPv4());
        }

        foreach ((IPNetwork range, int start) in EmbeddingRanges)
        {
            if (range.Contains(address))
            {
                return IsPublic(new IPAddress(address.GetAddressBytes().AsSpan(start, 4)));
            }
        }

        return !Array.Exists(NonPublicRanges, range => range.Contains(address));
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
