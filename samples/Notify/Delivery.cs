using NodeSdk;

namespace Notify;

/// <summary>The result of sending a notice: how many recipients it reached, and the first error if it did not reach all.</summary>
public sealed record Delivery(int Sent, NodeError? Error);
