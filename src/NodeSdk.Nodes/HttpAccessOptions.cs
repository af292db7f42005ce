using System.Net;

namespace NodeSdk.Nodes;

/// <summary>What the HTTP node may call. Register it as a service; without it the node calls only public addresses.</summary>
public sealed class HttpAccessOptions
{
    /// <summary>
    /// Host names or addresses, as a URL spells them, that may be called although they are loopback, private or link-local.
    /// </summary>
    public IReadOnlyList<string> PrivateHosts { get; init; } = [];

    /// <summary>Whether every address may be called. Set it only where all graphs, and all data that reaches a URL, are trusted.</summary>
    public bool AllowAnyAddress { get; init; }

    /// <summary>Finds the addresses of a host name, in place of DNS.</summary>
    public Func<string, CancellationToken, Task<IPAddress[]>>? Resolve { get; init; }

    /// <summary>Opens the connection to an address that has passed the check, in place of a socket.</summary>
    public Func<IPEndPoint, CancellationToken, ValueTask<Stream>>? Connect { get; init; }
}
