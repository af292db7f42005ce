using System.Globalization;

namespace NodeSdk.Hosting.Importing;

/// <summary>Where one tool keeps the parts of a node and of an edge. Whatever it does not take from them is listed as lost.</summary>
internal abstract class ForeignFormat
{
    public abstract string Name { get; }

    /// <summary>The built-in table, written like the <c>types</c> of a user's.</summary>
    public abstract string Types { get; }

    /// <summary>Whether the graph has a key that only this format has.</summary>
    public abstract bool Matches(ForeignDocument document);

    public abstract ForeignNode ReadNode(ForeignObject node);

    public abstract (ForeignEnd From, ForeignEnd To) ReadEdge(ForeignObject edge);

    /// <summary>Takes out what must not be copied into x-imported.</summary>
    public virtual void Withhold(ForeignObject graph, Losses losses) { }

    protected static NodeValue TakePosition(ForeignObject owner) =>
        AsNumber(owner["x"]).IsNull || AsNumber(owner["y"]).IsNull
            ? default
            : NodeValue.CreateObject(("x", AsNumber(owner.Take("x", owner["x"].Kind))), ("y", AsNumber(owner.Take("y", owner["y"].Kind))));

    /// <summary>A coordinate that went through a form or a database may be text.</summary>
    private static NodeValue AsNumber(NodeValue value) =>
        value.IsNumber ? value
        : decimal.TryParse(value.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) ? number
        : NodeValue.Null;
}

internal sealed record ForeignNode(string? Id, string? Type, string? Label, NodeValue Position, NodeValue Settings);

/// <param name="Node">The node's foreign id.</param>
/// <param name="Port">Null if the end names none, or is a control port.</param>
/// <param name="IsControl">Whether the end is meant to carry no value.</param>
internal sealed record ForeignEnd(string? Node, string? Port, bool IsControl = false);
