using System.Text;
using Microsoft.Extensions.Configuration;
using NodeSdk;

namespace Notify;

public enum Channel
{
    Email,
    Chat,
    Webhook,
}

/// <summary>A message for an audience. A receiver can tell a repeat by its key.</summary>
public sealed record Notice(string Audience, string Subject, string Text, string Key);

/// <summary>How many recipients a notice reached, and why it did not reach the rest.</summary>
public sealed record Delivery(int Sent, NodeError? Error);

/// <summary>Sends a notice to an audience. The recipients come only from the settings, so no workflow's data can choose one.</summary>
public sealed class Notifier(IConfiguration settings, Mailer mailer, HttpClient http)
{
    private int _sentSoFar;

    public int SentSoFar => _sentSoFar;

    /// <summary>Sends on one channel or, for null, on all that the audience has. One recipient's failure does not keep it from the others.</summary>
    public async Task<Delivery> SendAsync(Notice notice, Channel? only, CancellationToken cancellationToken)
    {
        IConfigurationSection[] audiences = [.. settings.GetSection("Audiences").GetChildren()];
        Task<NodeError?>[] sends =
        [
            .. from audience in audiences
            where audience.Key.Equals(notice.Audience, StringComparison.OrdinalIgnoreCase)
            from channel in Enum.GetValues<Channel>()
            where channel == (only ?? channel)
            from address in audience.GetSection(channel.ToString()).AsEnumerable().Select(entry => entry.Value)
            where !string.IsNullOrWhiteSpace(address)
            select channel == Channel.Email
                ? mailer.SendAsync(notice, address, cancellationToken)
                : PostAsync(notice, channel, address, cancellationToken),
        ];
        NodeError?[] errors = await Task.WhenAll(sends);
        int sent = errors.Count(error => error is null);
        Interlocked.Add(ref _sentSoFar, sent);
        return new Delivery(
            sent,
            sends.Length > 0
                ? errors.OfType<NodeError>().FirstOrDefault()
                : new NodeError(
                    NodeErrorCode.INVALID_CONFIG,
                    $"The audience '{notice.Audience}' has no {only?.ToString() ?? "recipient"} in the settings. The audiences there are: {string.Join(", ", audiences.Select(audience => audience.Key))}."
                )
        );
    }

    /// <summary>A chat reads &lt;...&gt; as a mention or a link, so the text is escaped.</summary>
    private static NodeValue BodyOf(Notice notice, Channel channel) =>
        channel == Channel.Chat
            ? NodeValue.CreateObject(
                ("text", $"{notice.Subject}\n{notice.Text}".Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;"))
            )
            : NodeValue.CreateObject(("audience", notice.Audience), ("subject", notice.Subject), ("text", notice.Text));

    /// <summary>A webhook's URL is its secret, so no message shows more than its host.</summary>
    private async Task<NodeError?> PostAsync(Notice notice, Channel channel, string address, CancellationToken cancellationToken)
    {
        if (!Uri.TryCreate(address, UriKind.Absolute, out Uri? url) || url.Scheme is not ("http" or "https"))
        {
            return new NodeError(
                NodeErrorCode.INVALID_CONFIG,
                $"A {channel} address of the audience '{notice.Audience}' is no http or https URL."
            );
        }

        try
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, url)
            {
                Content = new StringContent(BodyOf(notice, channel).ToJsonString(), Encoding.UTF8, "application/json"),
            };
            request.Headers.Add("Idempotency-Key", Uri.EscapeDataString(notice.Key));
            using HttpResponseMessage response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellationToken);
            int status = (int)response.StatusCode;
            return response.IsSuccessStatusCode
                ? null
                : new NodeError(
                    NodeErrorCode.OPERATION_FAILED,
                    $"{url.Host} answered {status}.",
                    retryable: status is 408 or 429 or >= 500
                );
        }
        catch (Exception e) when (e is HttpRequestException or TaskCanceledException && !cancellationToken.IsCancellationRequested)
        {
            return new NodeError(NodeErrorCode.CONNECTION_FAILED, $"{url.Host} cannot be reached. {e.GetBaseException().Message}");
        }
    }
}
