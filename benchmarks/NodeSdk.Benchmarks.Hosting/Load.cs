using System.Net;
using System.Net.Sockets;
using System.Text;

namespace Benchmarks;

/// <summary>Sends requests over plain loopback sockets. The client shares the cores with the server, so it does as little as it can.</summary>
internal sealed class Load(int port)
{
    public const string Body = """{"price":119.90,"country":"FI"}""";

    /// <summary>Sends one request after another on each connection, and checks the status of each answer.</summary>
    public void Send(string path, int connections, int requestsEach, HttpStatusCode expected)
    {
        byte[] request = Encoding.ASCII.GetBytes(
            $"POST {path} HTTP/1.1\r\nHost: localhost\r\nAccept: */*\r\nContent-Type: application/json\r\nContent-Length: {Body.Length}\r\n\r\n{Body}"
        );
        byte[] status = Encoding.ASCII.GetBytes($"HTTP/1.1 {(int)expected} ");
        Task.WaitAll(Enumerable.Range(0, connections).Select(_ => SendAsync(request, status, requestsEach)));
    }

    private async Task SendAsync(byte[] request, byte[] status, int count)
    {
        using var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        await socket.ConnectAsync(IPAddress.Loopback, port);
        byte[] answer = new byte[4096];
        for (int i = 0; i < count; i++)
        {
            await socket.SendAsync(request.AsMemory());
            int length = 0;
            while (!answer.AsSpan(0, length).EndsWith("\r\n0\r\n\r\n"u8))
            {
                length += await socket.ReceiveAsync(answer.AsMemory(length)) is > 0 and int read
                    ? read
                    : throw new IOException("The server hung up.");
            }

            _ = answer.AsSpan().StartsWith(status) ? true : throw new IOException(Encoding.UTF8.GetString(answer, 0, length));
        }
    }
}
