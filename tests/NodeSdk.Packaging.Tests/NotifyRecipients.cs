using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using System.Text;
using SmtpServer;
using SmtpServer.ComponentModel;
using SmtpServer.Protocol;
using SmtpServer.Storage;

namespace NodeSdk.Packaging.Tests;

/// <summary>A mail server and a web server on loopback, which the Notify sample sends to.</summary>
internal sealed class NotifyRecipients : IDisposable
{
    private readonly CancellationTokenSource _stop = new();
    private readonly ConcurrentQueue<(string To, string Text)> _mail = new();
    private readonly LoopbackServer _web = new(_ => LoopbackServer.Response(200));
    private readonly int _port = LoopbackServer.FindFreePort();

    public NotifyRecipients()
    {
        var services = new ServiceProvider();
        services.Add(new Inbox(_mail));
        ISmtpServerOptions options = new SmtpServerOptionsBuilder()
            .ServerName("localhost")
            .Endpoint(endpoint => endpoint.Endpoint(new IPEndPoint(IPAddress.Loopback, _port)))
            .Build();
        _ = new SmtpServer.SmtpServer(options, services).StartAsync(_stop.Token);
    }

    /// <summary>The extension's settings, by their full keys.</summary>
    public IEnumerable<(string Key, string Value)> Settings =>
        new (string Key, string Value)[]
        {
            ("Smtp:Host", "127.0.0.1"),
            ("Smtp:Port", $"{_port}"),
            ("Smtp:Security", "None"),
            ("Smtp:From", "workflows@example.org"),
            ("Audiences:ops:Email:0", "ops@example.org"),
            ("Audiences:ops:Chat", $"{_web.Url}/chat"),
            ("Audiences:ops:Webhook", $"{_web.Url}/plain"),
            ("Audiences:board:Email", "board@example.org"),
        }.Select(setting => ("NodeSdk:Extensions:notify:" + setting.Key, setting.Value));

    /// <summary>Has a workflow send a notice, whose text must not be taken for a mail header, the end of a mail or a mention.</summary>
    /// <param name="http">A client of the host.</param>
    /// <param name="mayCallLoopback">Whether the host lets workflows call loopback addresses.</param>
    public async Task AssertNoticeArrivesAsync(HttpClient http, bool mayCallLoopback)
    {
        const string Graph = """
            { "status": "active", "graph": { "nodes": [{ "id": "n", "type": "notify:send",
              "config": { "audience": "ops", "subject": "Late\r\nBcc: other@example.org",
                          "text": "<!channel>\r\n.\r\nOrder 7 is late." } }],
              "outputs": { "sent": "n.sent" } } }
            """;
        await http.Expect("PUT /api/workflows/tell", Graph, HttpStatusCode.Created);
        string run = await http.Expect("POST /api/workflows/tell/run?synchronous=true", "", HttpStatusCode.OK);
        Assert.Contains(mayCallLoopback ? "{\"sent\":3}" : "\"details\":{\"sent\":1}", run);

        (string to, string text) = Assert.Single(_mail);
        Assert.Equal("ops", to);
        Assert.Contains("\r\nSubject: Late Bcc: other@example.org\r\n", text);
        Assert.Contains("Order 7 is late.", text);
        Assert.Equal(mayCallLoopback ? 2 : 0, _web.Requests.Count);
        foreach (string request in _web.Requests)
        {
            bool isChat = request.StartsWith("POST /chat", StringComparison.Ordinal);
            Assert.Contains(isChat ? "&lt;!channel&gt;" : "\"audience\":\"ops\"", request);
        }

        using HttpResponseMessage tested = await http.PostAsync("/api/ext/notify/audiences/board/test", null);
        tested.EnsureSuccessStatusCode();
        Assert.Equal(mayCallLoopback ? "3" : "1", tested.Headers.GetValues("X-Notify-Sent").Single());
        Assert.Equal("board", _mail.Last().To);
        Assert.Contains("""["notifications","notifications.email"]""", await http.GetStringAsync("/api/ext/status"));
        Assert.Contains("board, ops", await http.Expect("POST /api/ext/notify/audiences/nobody/test", "", HttpStatusCode.BadRequest));
    }

    public void Dispose()
    {
        _stop.Cancel();
        _stop.Dispose();
        _web.Dispose();
    }

    /// <summary>Keeps each mail that the server receives.</summary>
    private sealed class Inbox(ConcurrentQueue<(string To, string Text)> mail) : MessageStore
    {
        public override Task<SmtpResponse> SaveAsync(
            ISessionContext context,
            IMessageTransaction transaction,
            ReadOnlySequence<byte> buffer,
            CancellationToken cancellationToken
        )
        {
            mail.Enqueue((string.Join(',', transaction.To.Select(mailbox => mailbox.User)), Encoding.UTF8.GetString(buffer)));
            return Task.FromResult(SmtpResponse.Ok);
        }
    }
}
