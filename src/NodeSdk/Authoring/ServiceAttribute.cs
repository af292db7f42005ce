namespace NodeSdk;

/// <summary>
/// Marks a parameter of a node's method that is not a port, but a service from <see cref="NodeContext.CallServices"/>. It is optional if
/// it is nullable or has a default.
/// </summary>
[AttributeUsage(AttributeTargets.Parameter)]
public sealed class ServiceAttribute : Attribute;
