namespace NodeSdk.AI.Tools;

/// <summary>A node's parameter or a graph's input, as a parameter of a tool.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Schema">Its JSON Schema.</param>
/// <param name="IsRequired">Whether it must have a value.</param>
/// <param name="IsSecret">Whether its value is or holds a secret.</param>
/// <param name="AcceptsData">Whether its value may come from data, which is what a model's arguments are.</param>
internal sealed record ToolParameter(string Name, NodeValue Schema, bool IsRequired, bool IsSecret, bool AcceptsData)
{
    /// <summary>Whether the parameter is left out of the tool's schema, so that a model cannot see or set it.</summary>
    public bool IsHidden => IsSecret || !AcceptsData;
}
