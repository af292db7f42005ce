using NodeSdk.Observing;

namespace NodeSdk.Supervision;

/// <summary>The result of checking a run before it starts.</summary>
/// <param name="Refusal">Why the inputs are refused, with no secret masked yet; null if they are accepted.</param>
/// <param name="Secrets">The secrets among the run's first values.</param>
internal sealed record StartCheck(NodeError? Refusal, SecretSet Secrets);
