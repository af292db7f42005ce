using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace NodeSdk;

/// <summary>An HTTP server on a free loopback port, which answers each request with what a function gives.</summary>
internal sealed class LoopbackServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    /// <param name="answer">Gives the response to a request's text, or null to hang up.</param>
    public LoopbackServer(Func<string, string?> answer)
    {
        _listener.Start();
        _ = Task.Run(async () =>
        {
            while (true)
            {
                using TcpClient client = await _listener.AcceptTcpClientAsync();
                string request = await ReadAsync(client.GetStream());
                Requests.Enqueue(request);
                await client.GetStream().WriteAsync(Encoding.UTF8.GetBytes(answer(request) ?? ""));
            }
        });
    }

    public string Url => $"http://{_listener.LocalEndpoint}";

    public ConcurrentQueue<string> Requests { get; } = new();

    public static string Response(int status, string body = "", params string[] headers) =>
        $"HTTP/1.1 {status} Status\r\nConnection: close\r\nContent-Length: {Encoding.UTF8.GetByteCount(body)}\r\n{string.Concat(headers.Select(header => header + "\r\n"))}\r\n{body}";

    public void Dispose() => _listener.Dispose();

    private static async Task<string> ReadAsync(Stream stream)
    {
        using var reader = new StreamReader(stream, Encoding.Latin1, leaveOpen: true);
        (string head, int length) = ("", 0);
        while (await reader.ReadLineAsync() is { Length: > 0 } line)
        {
            (head, length) = (
                $"{head}{line}\n",
                line.Split(": ") is ["Content-Length", string given] ? int.Parse(given, CultureInfo.InvariantCulture) : length
            );
        }

        char[] body = new char[length];
        return $"{head}\n{new string(body, 0, length == 0 ? 0 : await reader.ReadBlockAsync(body))}";
    }
}
