namespace NodeSdk.AI.Models;

/// <summary>How many tokens a model used.</summary>
/// <param name="InputTokens">The tokens of the request, or 0 if the provider does not say.</param>
/// <param name="OutputTokens">The tokens of the answer.</param>
/// <param name="TotalTokens">Both together.</param>
internal sealed record Usage(long InputTokens, long OutputTokens, long TotalTokens)
{
    public static Usage Of(UsageDetails? details) => Of(details?.InputTokenCount ?? 0, details?.OutputTokenCount ?? 0);

    public static Usage Of(long input, long output) => new(input, output, input + output);

    public Usage Plus(Usage other) => Of(InputTokens + other.InputTokens, OutputTokens + other.OutputTokens);
}
