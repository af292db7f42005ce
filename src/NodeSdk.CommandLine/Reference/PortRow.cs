namespace NodeSdk.CommandLine.Reference;

/// <summary>A port, or a member within one, as a row of a table for people.</summary>
internal sealed record PortRow(string Name, string Type, string Notes, string Description);
