using System.ComponentModel;

namespace NodeSdk.CompilerServices;

/// <summary>
/// The base of the class that is generated for each node class. It holds the node type's metadata and schemas, and creates and binds its
/// nodes.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class NodeDefinition
{
    /// <summary>The node type as a catalog lists it.</summary>
    public NodeDescriptor Descriptor => field ?? Interlocked.CompareExchange(ref field, new NodeDescriptor(this), null) ?? field;

    /// <summary>The node type's id, version, category and other metadata, as a JSON object in UTF-8.</summary>
    public abstract ReadOnlySpan<byte> Metadata { get; }

    /// <summary>The JSON Schema of its parameters, in UTF-8.</summary>
    public abstract ReadOnlySpan<byte> ParameterSchema { get; }

    /// <summary>The JSON Schema of its outputs, in UTF-8.</summary>
    public abstract ReadOnlySpan<byte> OutputSchema { get; }

    /// <summary>The node's class.</summary>
    public abstract Type NodeClass { get; }

    /// <summary>Creates an instance of the node's class.</summary>
    public abstract object CreateNode(IServiceProvider services);

    /// <summary>Creates the step that calls <paramref name="node"/> in a loaded graph.</summary>
    public abstract NodeStep CreateStep(object node);

    /// <summary>Checks a constant against one parameter's constraints, and converts the slot to the form that binds fastest.</summary>
    public abstract bool TryBindConstant(int parameter, ref Slot slot, ValueChecker checker);

    /// <summary>Whether an instance of <see cref="NodeClass"/> from a container can take the place of a created one.</summary>
    internal abstract bool CanBeRegistered { get; }

    /// <summary>Whether the record of parameters has a rule across its members.</summary>
    internal abstract bool HasRule { get; }

    /// <summary>Checks that rule against parameters that are all constant. Returns the problem, or null if there is none.</summary>
    internal abstract string? FindBrokenRule(Slot[] slots, int[] slotIndexes, ValueChecker checker);

    /// <summary>Returns a definition that binds the same parameters, but stops the run in place of calling the node.</summary>
    internal abstract NodeDefinition WithoutNode();

    /// <summary>
    /// Binds the parameters, calls the node and stores its outputs, for a generated graph that cannot name the node's types.
    /// </summary>
    internal abstract StepOutcome Call(StaticRun run, int node, object instance);
}
