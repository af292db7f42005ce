namespace NodeSdk;

/// <summary>A node that has failed, as <see cref="GraphHooks.OnError"/> sees it. It is valid only during the hook.</summary>
public sealed class NodeFailure
{
    internal NodeFailure(NodeContext context, NodeDescriptor type, NodeError error)
    {
        Context = context;
        Type = type;
        Error = error;
    }

    /// <summary>The node's context.</summary>
    public NodeContext Context { get; }

    /// <summary>The node's type.</summary>
    public NodeDescriptor Type { get; }

    /// <summary>The error. Set it to replace it.</summary>
    public NodeError Error
    {
        get;
        set => field = value ?? throw new ArgumentNullException(nameof(value), "To drop the error, call Suppress.");
    }

    internal ParameterBag? Outputs { get; private set; }

    /// <summary>Drops the error, so that the node counts as completed.</summary>
    /// <param name="outputs">An object of its outputs. One that is left out is absent, and a branch is then not taken.</param>
    public void Suppress(NodeValue outputs = default) => Outputs = outputs.IsNull ? default(ParameterBag) : new ParameterBag(outputs);
}
