namespace NodeSdk.Checking;

/// <summary>One of a graph's outputs, and where its value comes from.</summary>
internal sealed record GraphOutput(string Name, Source From);
