using System.ClientModel;
using System.ClientModel.Primitives;
using System.Globalization;
using Microsoft.Extensions.AI;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using NodeSdk.CommandLine;
using NodeSdk.Hosting;
using OpenAI;

namespace NodeSdk.Tool;

/// <summary>Gives the AI nodes an OpenAI-compatible endpoint from the section <c>NodeSdk:AI</c>, if there is one.</summary>
internal static class OpenAISettings
{
    private const string DefaultTimeoutSeconds = "120";

    public static void AddClients(IServiceCollection services, IConfiguration configuration)
    {
        string? endpoint = Read(configuration, "Endpoint");
        string? key = Read(configuration, "ApiKey");
        if (endpoint is null && key is null)
        {
            return;
        }

        ApiKeyCredential credential = ToCredential(key);
        var options = new OpenAIClientOptions
        {
            Endpoint = endpoint is null ? null : ParseEndpoint(endpoint),
            NetworkTimeout = ParseTimeout(Read(configuration, "TimeoutSeconds") ?? DefaultTimeoutSeconds),

            // The node's own retry policy decides about another attempt.
            RetryPolicy = new ClientRetryPolicy(maxRetries: 0),
        };
        var client = new OpenAIClient(credential, options);

        string? model = Read(configuration, "Model");
        string? embeddingModel = Read(configuration, "EmbeddingModel");
        services.AddSingleton(new AIProviderSettings(key, NeedsModel: model is null, NeedsEmbeddingModel: embeddingModel is null));
        services.AddSingleton(_ => client.GetChatClient(model ?? "unset").AsIChatClient());
        services.AddSingleton(_ => client.GetEmbeddingClient(embeddingModel ?? "unset").AsIEmbeddingGenerator());
    }

    /// <summary>Returns a setting, trimmed, or null if it is missing or blank.</summary>
    private static string? Read(IConfiguration configuration, string name)
    {
        string? value = configuration[$"NodeSdk:AI:{name}"];
        return string.IsNullOrWhiteSpace(value) ? null : value.Trim();
    }

    private static ApiKeyCredential ToCredential(string? key)
    {
        if (key is not null && !key.All(c => c is > ' ' and <= '~'))
        {
            throw InvalidSetting("ApiKey", "printable ASCII with no spaces");
        }

        // A local server wants no key, but the client must have one.
        return new ApiKeyCredential(key ?? "none");
    }

    private static Uri ParseEndpoint(string text)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out Uri? url) || url.Scheme is not ("http" or "https"))
        {
            throw InvalidSetting("Endpoint", "an http or https URL, such as http://localhost:11434/v1");
        }

        return url;
    }

    private static TimeSpan ParseTimeout(string text)
    {
        if (!ushort.TryParse(text, CultureInfo.InvariantCulture, out ushort seconds) || seconds == 0)
        {
            throw InvalidSetting("TimeoutSeconds", "a whole number of seconds");
        }

        return TimeSpan.FromSeconds(seconds);
    }

    private static UserErrorException InvalidSetting(string name, string expected) =>
        new($"error: The setting NodeSdk:AI:{name} must be {expected}.");
}
