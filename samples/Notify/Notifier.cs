using System.Text;
using Microsoft.Extensions.Configuration;
using NodeSdk;

namespace Notify;

/// <summary>Sends a notice to an audience. The recipients come only from the settings, so no workflow's data can choose one.</summary>
public sealed class Notifier(IConfiguration settings, Mailer mailer, HttpClient http)
{
    private int _sentSoFar;

    /// <summary>How many recipients all notices have reached since the extension was loaded.</summary>
    public int SentSoFar => _sentSoFar;

    /// <summary>
    /// Sends a notice on one channel or, if <paramref name="only"/> is null, on all that the audience has. A failure for one recipient does
    /// not keep it from the others.
    /// </summary>
    public async Task<Delivery> SendAsync(Notice notice, Channel? only, CancellationToken cancellationToken)
    {
        IConfigurationSection[] audiences = [.. settings.GetSection("Audiences").GetChildren()];
        IConfigurationSection? audience = audiences.FirstOrDefault(known =>
            known.Key.Equals(notice.Audience, StringComparison.OrdinalIgnoreCase)
        );

        List<Task<NodeError?>> sends = [];
        foreach (Channel channel in Enum.GetValues<Channel>().Where(channel => only is null || channel == only))
        {
            foreach (string address in GetAddresses(audience, channel))
            {
                sends.Add(SendToAddressAsync(notice, channel, address, cancellationToken));
            }
        }

        if (sends.Count == 0)
        {
            string missing = only?.ToString() ?? "recipient";
            string names = string.Join(", ", audiences.Select(known => known.Key));
            string message = $"The audience '{notice.Audience}' has no {missing} in the settings. The audiences there are: {names}.";
            return new Delivery(Sent: 0, new NodeError(NodeErrorCode.INVALID_CONFIG, message));
        }

        NodeError?[] errors = await Task.WhenAll(sends);
        int sent = errors.Count(error => error is null);
        Interlocked.Add(ref _sentSoFar, sent);
        return new Delivery(sent, errors.FirstOrDefault(error => error is not null));
    }

    /// <summary>Reads an audience's addresses for a channel. The setting may be one address or a list.</summary>
    private static IEnumerable<string> GetAddresses(IConfigurationSection? audience, Channel channel)
    {
        if (audience is null)
        {
            yield break;
        }

        foreach (KeyValuePair<string, string?> setting in audience.GetSection(channel.ToString()).AsEnumerable())
        {
            if (!string.IsNullOrWhiteSpace(setting.Value))
            {
                yield return setting.Value;
            }
        }
    }

    private static NodeValue CreateBody(Notice notice, Channel channel)
    {
        if (channel == Channel.Chat)
        {
            // A chat reads <...> as a mention or a link, so the text is escaped.
            string text = $"{notice.Subject}\n{notice.Text}".Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;");
            return NodeValue.CreateObject(("text", text));
        }

        return NodeValue.CreateObject(("audience", notice.Audience), ("subject", notice.Subject), ("text", notice.Text));
    }

    private Task<NodeError?> SendToAddressAsync(Notice notice, Channel channel, string address, CancellationToken cancellationToken) =>
        channel == Channel.Email
            ? mailer.SendAsync(notice, address, cancellationToken)
            : PostAsync(notice, channel, address, cancellationToken);

    /// <summary>Posts a notice to a chat or a webhook. The URL is a secret, so no error shows more of it than the host name.</summary>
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
                Content = new StringContent(CreateBody(notice, channel).ToJsonString(), Encoding.UTF8, "application/json"),
            };
            request.Headers.Add("Idempotency-Key", Uri.EscapeDataString(notice.Key));
            using HttpResponseMessage response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, cancellationToken);
            if (response.IsSuccessStatusCode)
            {
                return null;
            }

            int status = (int)response.StatusCode;
            bool isTemporary = status is 408 or 429 or >= 500;
            return new NodeError(NodeErrorCode.OPERATION_FAILED, $"{url.Host} answered {status}.", retryable: isTemporary);
        }
        catch (Exception e) when (e is HttpRequestException or TaskCanceledException && !cancellationToken.IsCancellationRequested)
        {
            return new NodeError(NodeErrorCode.CONNECTION_FAILED, $"{url.Host} cannot be reached. {e.GetBaseException().Message}");
        }
    }
}
