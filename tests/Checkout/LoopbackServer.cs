using System.Collections.Concurrent;
using System.Globalization;
using System.Net;
using System.Net.Sockets;
using System.Text;

namespace NodeSdk;

/// <summary>An HTTP server on a free loopback port, which answers each request with what a function returns.</summary>
internal sealed class LoopbackServer : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    /// <param name="answer">Returns the response to a request's text, or null to hang up.</param>
    public LoopbackServer(Func<string, string?> answer)
    {
        _listener.Start();
        _ = Task.Run(() => ServeAsync(answer));
    }

    public string Url => $"http://{_listener.LocalEndpoint}";

    /// <summary>The text of each request so far, with <c>\n</c> after each line of its head.</summary>
    public ConcurrentQueue<string> Requests { get; } = new();

    /// <summary>Returns the text of an HTTP response. Each header is written as <c>Name: value</c>.</summary>
    public static string Response(int status, string body = "", params string[] headers)
    {
        string[] head =
        [
            $"HTTP/1.1 {status} Status",
            "Connection: close",
            $"Content-Length: {Encoding.UTF8.GetByteCount(body)}",
            .. headers,
        ];
        return $"{string.Join("\r\n", head)}\r\n\r\n{body}";
    }

    /// <summary>Returns a loopback port that nothing listens on, for a server that cannot choose its own.</summary>
    public static int FindFreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    public void Dispose() => _listener.Dispose();

    private static async Task<string> ReadRequestAsync(Stream stream)
    {
        using var reader = new StreamReader(stream, Encoding.Latin1, leaveOpen: true);
        var request = new StringBuilder();
        int contentLength = 0;
        while (await reader.ReadLineAsync() is { Length: > 0 } line)
        {
            request.Append(line).Append('\n');
            if (line.Split(": ") is ["Content-Length", string value])
            {
                contentLength = int.Parse(value, CultureInfo.InvariantCulture);
            }
        }

        request.Append('\n');
        if (contentLength > 0)
        {
            char[] body = new char[contentLength];
            int read = await reader.ReadBlockAsync(body);
            request.Append(body, 0, read);
        }

        return request.ToString();
    }

    /// <summary>Answers one request at a time, until the listener is disposed.</summary>
    private async Task ServeAsync(Func<string, string?> answer)
    {
        while (true)
        {
            using TcpClient client = await _listener.AcceptTcpClientAsync();
            string request = await ReadRequestAsync(client.GetStream());
            Requests.Enqueue(request);
            await client.GetStream().WriteAsync(Encoding.UTF8.GetBytes(answer(request) ?? ""));
        }
    }
}
