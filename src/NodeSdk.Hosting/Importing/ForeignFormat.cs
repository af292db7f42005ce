using System.Globalization;

namespace NodeSdk.Hosting.Importing;

/// <summary>Reads the nodes and edges of another tool's graph. Any key that it does not take from them is reported as a loss.</summary>
internal abstract class ForeignFormat
{
    public abstract string Name { get; }

    /// <summary>The built-in table of types, as JSON in the form of the <c>types</c> of a user's table.</summary>
    public abstract string Types { get; }

    /// <summary>Returns whether the graph has a key that only this format has.</summary>
    public abstract bool Matches(ForeignDocument document);

    public abstract ForeignNode ReadNode(ForeignObject node);

    public abstract (ForeignEnd From, ForeignEnd To) ReadEdge(ForeignObject edge);

    /// <summary>Discards what must not be copied into x-imported.</summary>
    public virtual void DiscardSecrets(ForeignObject graph, Losses losses) { }

    /// <summary>Takes an object's <c>x</c> and <c>y</c> if both are numbers. Otherwise it takes neither, and returns JSON null.</summary>
    protected static NodeValue TakePosition(ForeignObject json)
    {
        NodeValue x = AsNumber(json["x"]);
        NodeValue y = AsNumber(json["y"]);
        if (x.IsNull || y.IsNull)
        {
            return NodeValue.Null;
        }

        json.Take("x", json["x"].Kind);
        json.Take("y", json["y"].Kind);
        return NodeValue.CreateObject(("x", x), ("y", y));
    }

    /// <summary>Returns a coordinate as a number, or JSON null. One that went through a form or a database may be text.</summary>
    private static NodeValue AsNumber(NodeValue value)
    {
        if (value.IsNumber)
        {
            return value;
        }

        return decimal.TryParse(value.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) ? number : NodeValue.Null;
    }
}
