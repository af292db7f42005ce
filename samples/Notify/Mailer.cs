using System.Globalization;
using System.Net.Sockets;
using MailKit;
using MailKit.Net.Smtp;
using MailKit.Security;
using Microsoft.Extensions.Configuration;
using MimeKit;
using NodeSdk;

namespace Notify;

/// <summary>Sends mail through the server in the settings: <c>Smtp</c> has Host, Port, Security, From, User and Password.</summary>
public sealed class Mailer(IConfiguration settings)
{
    private readonly IConfiguration _smtp = settings.GetSection("Smtp");

    public bool IsConfigured => _smtp["Host"] is not null && _smtp["From"] is not null;

    /// <summary>Sends a notice to one address. Returns null if it was sent, and otherwise the error.</summary>
    public async Task<NodeError?> SendAsync(Notice notice, string address, CancellationToken cancellationToken)
    {
        if (!IsConfigured)
        {
            return new NodeError(NodeErrorCode.MISSING_CONFIG, "To send e-mail, set NodeSdk:Extensions:notify:Smtp:Host and :From.");
        }

        try
        {
            // The subject is the only header that holds a user's text. With its line breaks gone, it cannot start another.
            using var message = new MimeMessage
            {
                Subject = notice.Subject.ReplaceLineEndings(" "),
                Body = new TextPart("plain") { Text = notice.Text },
            };
            message.From.Add(MailboxAddress.Parse(_smtp["From"]!));
            message.To.Add(MailboxAddress.Parse(address));
            await DeliverAsync(message, cancellationToken);
            return null;
        }
        catch (Exception e) when (ToNodeError(e) is { } error)
        {
            return error;
        }
    }

    private async Task DeliverAsync(MimeMessage message, CancellationToken cancellationToken)
    {
        int port = int.Parse(_smtp["Port"] ?? "587", CultureInfo.InvariantCulture);
        SecureSocketOptions security = Enum.Parse<SecureSocketOptions>(_smtp["Security"] ?? "StartTls", ignoreCase: true);

        using var client = new SmtpClient();
        await client.ConnectAsync(_smtp["Host"]!, port, security, cancellationToken);
        if (_smtp["User"] is { } user)
        {
            await client.AuthenticateAsync(user, _smtp["Password"] ?? "", cancellationToken);
        }

        await client.SendAsync(message, cancellationToken);
        await client.DisconnectAsync(quit: true, cancellationToken);
    }

    /// <summary>Turns an exception that sending is expected to throw into an error. Returns null for any other.</summary>
    private static NodeError? ToNodeError(Exception exception) =>
        exception switch
        {
            SmtpCommandException refusal => new(
                NodeErrorCode.OPERATION_FAILED,
                $"The mail server refused: {refusal.Message}",
                retryable: (int)refusal.StatusCode < 500
            ),
            SocketException or IOException or ProtocolException or TimeoutException => new(
                NodeErrorCode.CONNECTION_FAILED,
                $"The mail server cannot be reached. {exception.Message}"
            ),
            FormatException or ArgumentException or NotSupportedException or AuthenticationException or SslHandshakeException => new(
                NodeErrorCode.INVALID_CONFIG,
                $"The mail settings do not work. {exception.Message}"
            ),
            _ => null,
        };
}
