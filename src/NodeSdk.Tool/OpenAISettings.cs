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
    public static IServiceCollection AddClients(IServiceCollection services, IConfiguration configuration)
    {
        string? Setting(string name) => configuration[$"NodeSdk:AI:{name}"]?.Trim() is { Length: > 0 } value ? value : null;
        (string? endpoint, string? key) = (Setting("Endpoint"), Setting("ApiKey"));
        if (endpoint is null && key is null)
        {
            return services;
        }

        // The node's own retry policy decides about another attempt. A local server wants no key, but the client must have one.
        var client = new OpenAIClient(
            new ApiKeyCredential(
                key?.All(c => c is > ' ' and <= '~') == false ? throw Wrong("ApiKey", "printable ASCII with no spaces") : key ?? "none"
            ),
            new OpenAIClientOptions
            {
                Endpoint =
                    endpoint is null ? null
                    : Uri.TryCreate(endpoint, UriKind.Absolute, out Uri? url) && url.Scheme is "http" or "https" ? url
                    : throw Wrong("Endpoint", "an http or https URL, such as http://localhost:11434/v1"),
                NetworkTimeout = TimeSpan.FromSeconds(
                    ushort.TryParse(Setting("TimeoutSeconds") ?? "120", CultureInfo.InvariantCulture, out ushort seconds) && seconds > 0
                        ? seconds
                        : throw Wrong("TimeoutSeconds", "a whole number of seconds")
                ),
                RetryPolicy = new ClientRetryPolicy(maxRetries: 0),
            }
        );
        (string? model, string? embeddingModel) = (Setting("Model"), Setting("EmbeddingModel"));
        return services
            .AddSingleton(new AIProviderSettings(key, NeedsModel: model is null, NeedsEmbeddingModel: embeddingModel is null))
            .AddSingleton(_ => client.GetChatClient(model ?? "unset").AsIChatClient())
            .AddSingleton(_ => client.GetEmbeddingClient(embeddingModel ?? "unset").AsIEmbeddingGenerator());
    }

    private static UserErrorException Wrong(string name, string expected) =>
        new($"error: The setting NodeSdk:AI:{name} must be {expected}.");
}
