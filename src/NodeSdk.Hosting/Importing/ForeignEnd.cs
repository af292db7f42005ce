namespace NodeSdk.Hosting.Importing;

/// <summary>One end of a foreign edge.</summary>
/// <param name="Node">The node's foreign id.</param>
/// <param name="Port">The port's foreign name, or null if the end names none or is a control port.</param>
/// <param name="IsControl">Whether the end is meant to carry no value.</param>
internal sealed record ForeignEnd(string? Node, string? Port, bool IsControl = false);
