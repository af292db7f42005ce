using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Benchmarks;

/// <summary>
/// Sends requests over plain loopback sockets. The client shares the cores with the server, so it does as little as it can.
/// </summary>
internal sealed class Load(int port)
{
    public const string Body = """{"price":119.90,"country":"FI"}""";

    /// <summary>Sends one request after another on each connection, and checks the status of each response.</summary>
    public void Send(string path, int connections, int requestsEach, HttpStatusCode expected)
    {
        byte[] request = Encoding.ASCII.GetBytes(
            $"POST {path} HTTP/1.1\r\nHost: localhost\r\nAccept: */*\r\n"
                + $"Content-Type: application/json\r\nContent-Length: {Body.Length}\r\n\r\n{Body}"
        );
        byte[] status = Encoding.ASCII.GetBytes($"HTTP/1.1 {(int)expected} ");
        Task.WaitAll(Enumerable.Range(0, connections).Select(_ => SendAsync(request, status, requestsEach)));
    }

    private async Task SendAsync(byte[] request, byte[] status, int count)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await socket.ConnectAsync(IPAddress.Loopback, port);
        byte[] response = new byte[4096];
        for (int i = 0; i < count; i++)
        {
            await socket.SendAsync(request.AsMemory());
            int length = 0;

            // The response is chunked, and ends with a chunk of no length.
            while (!response.AsSpan(0, length).EndsWith("\r\n0\r\n\r\n"u8))
            {
                int received = await socket.ReceiveAsync(response.AsMemory(length));
                if (received == 0)
                {
                    throw new IOException("The server hung up.");
                }

                length += received;
            }

            if (!response.AsSpan().StartsWith(status))
            {
                throw new IOException(Encoding.UTF8.GetString(response, 0, length));
            }
        }
    }
}
